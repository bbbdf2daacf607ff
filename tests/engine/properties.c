/* Seeded random filters, budgets, calls and swaps against the reference. */
#include "tests/engine/rig.h"

#include <stdlib.h>
#include <string.h>

enum { EXACT = -125 };

static uint32_t any_period(uint64_t *seed)
{
    static const uint32_t periods[] = {1,   16,  32,  48,  64,   64,   96,   128,  192,  256,
                                       384, 441, 480, 512, 1000, 1024, 3072, 8192, 65536};
    return periods[random_between(seed, 0, sizeof periods / sizeof *periods - 1)];
}

static size_t any_size(uint64_t *seed, size_t most_bits)
{
    return random_between(seed, 1, (size_t)1 << random_between(seed, 2, most_bits));
}

static Calls any_calls(uint64_t *seed, uint32_t period)
{
    const size_t most = (period < 32 ? 32 : period) * random_between(seed, 1, 3);
    return random_next(seed) % 2 ? calls_of(period) : (Calls){0, most, random_next(seed)};
}

static void use_any_level(uint64_t *seed)
{
    const char *const *levels = cpu_levels();
    size_t count = 0;
    while (levels[count]) {
        count++;
    }
    const size_t pick = random_between(seed, 0, count + 1);
    use_level(pick < count ? levels[pick] : NULL);
}

/* Sparse, with shared taps, doubled paths, pre-delays and gaps. */
static TestFilter any_filter(uint64_t *seed, uint32_t inputs, uint32_t outputs, uint32_t period)
{
    TestFilter filter = filter_empty(inputs, outputs, period);
    filter.options.max_delay = random_next(seed) % 2 ? 0 : (uint32_t)any_size(seed, 13);
    const size_t longest = 8 + any_size(seed, 15); /* tiny paths could cancel each other */
    for (size_t left = random_between(seed, 1, inputs * outputs + 1); left > 0; left--) {
        const uint32_t input = random_next(seed) % inputs;
        const uint32_t output = random_next(seed) % outputs;
        if (filter.path_count > 0 && random_next(seed) % 4 == 0) {
            filter.paths[filter.path_count++] =
                (firtree_path){input, output, filter.paths[0].taps, filter.paths[0].length};
            continue;
        }
        const size_t taps = random_next(seed) % 2 ? longest : random_between(seed, 1, longest);
        float *room = filter_add(&filter, input, output, taps, random_next(seed));
        const size_t first = random_next(seed) % 2 ? 0 : random_between(seed, 0, taps - 1);
        if (random_next(seed) % 2) {
            memset(room + first, 0, random_between(seed, 0, (taps - first) / 2) * sizeof *room);
        }
    }
    return filter;
}

static size_t longest_path(const TestFilter *filter)
{
    size_t longest = 0;
    for (size_t i = 0; i < filter->path_count; i++) {
        longest = filter->paths[i].length > longest ? filter->paths[i].length : longest;
    }
    return longest;
}

static void check(const TestFilter *filter, double error, size_t trial)
{
    if (!(error < EXACT)) {
        const firtree_plan plan = filter_plan(filter);
        fail_msg("trial %zu: %.1f dB on %s, %zu taps, period %u, delay %u, tree \"%s\", %u stages",
                 trial, error, plan.cpu, longest_path(filter), filter->options.period, plan.delay,
                 plan.tree, plan.stage_count);
    }
}

static void matrices_budgets_calls_and_silences(void **state)
{
    (void)state;
    for (size_t trial = 0; trial < repeats(200); trial++) {
        uint64_t seed = trial + 1;
        use_any_level(&seed);
        TestFilter filter = any_filter(&seed, 1 + random_next(&seed) % 3,
                                       1 + random_next(&seed) % 3, any_period(&seed));
        const size_t span = longest_path(&filter) + filter.options.max_delay + 600;
        Signal in = signal_noise(filter.inputs, 5 * span, trial);
        const size_t silence = random_between(&seed, 0, 3 * span);
        for (uint32_t input = random_next(&seed) % 2; input < filter.inputs; input++) {
            memset(in.samples[input] + span / 2, 0, silence * sizeof(float));
        }
        check(&filter, error_of_run(&filter, &in, any_calls(&seed, filter.options.period)), trial);
        signal_free(&in);
        filter_free(&filter);
    }
}

static void check_length(size_t taps, uint32_t period, uint32_t max_delay, const float *flat)
{
    TestFilter filter = filter_empty(1, 1, period);
    filter.options.max_delay = max_delay;
    filter.paths[filter.path_count++] = (firtree_path){0, 0, flat, taps};
    Signal in = signal_noise(1, taps + taps / 2 + max_delay + 700, taps);
    check(&filter, error_of_run(&filter, &in, calls_of(period)), taps);
    signal_free(&in);
}

/* The taps do not decay, so that one lost at the very end shows. */
static void lengths_around_every_partition_edge(void **state)
{
    (void)state;
    static const uint32_t settings[][2] = {{64, 0}, {441, 0}, {48, 300}};
    use_level(NULL);
    const size_t longest = repeats(40000);
    float *flat = make_noise(longest + 1, 7);
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        TestFilter filter = filter_mono(longest, settings[i][0], 1);
        filter.options.max_delay = settings[i][1];
        const firtree_plan plan = filter_plan(&filter);
        assert_true(plan.stage_count > 0);
        for (const firtree_stage *stage = plan.stages; stage < plan.stages + plan.stage_count;
             stage++) {
            for (size_t partition = 0; partition < stage->partitions; partition++) {
                const size_t edge = stage->first_tap + partition * stage->block;
                for (size_t taps = edge ? edge - 1 : 1; taps <= edge + 1; taps++) {
                    check_length(taps, settings[i][0], settings[i][1], flat);
                }
            }
        }
        filter_free(&filter);
    }
    free(flat);
}

/* Swaps come in a burst, so that the last filter waits its turn and has to catch up. */
static void swaps_at_any_time_hear_the_past(void **state)
{
    (void)state;
    for (size_t trial = 0; trial < repeats(120); trial++) {
        uint64_t seed = trial + 5000;
        use_any_level(&seed);
        const uint32_t inputs = 1 + random_next(&seed) % 2;
        const uint32_t outputs = 1 + random_next(&seed) % 2;
        const uint32_t period = any_period(&seed) % 4096 + 1;
        TestFilter first = any_filter(&seed, inputs, outputs, period);
        TestFilter last =
            any_filter(&seed, inputs, outputs, trial % 3 ? period - (period > 1) : 64);
        const size_t span = longest_path(&last) + last.options.max_delay;
        filter_add(&first, 0, 0, span, 1); /* so that it remembers all that the last one needs */
        size_t at = random_between(&seed, 1, 2 * span + 3000);
        Signal in = signal_noise(inputs, at + 30000 + 2 * span, trial);
        Signal out = signal_silence(outputs, in.frames);
        Calls calls = any_calls(&seed, period);
        firtree_engine *engine = filter_start(&first);
        run_calls(engine, &in, &out, 0, at, &calls);
        for (size_t left = random_between(&seed, 0, 3); left > 0; left--) {
            const size_t frames = random_between(&seed, 0, 700);
            filter_swap(engine, &first);
            run_calls(engine, &in, &out, at, at + frames, &calls);
            at += frames;
        }
        filter_swap(engine, &last);
        for (; firtree_swapping(engine); at += period) {
            assert_true(at + period < in.frames);
            run_calls(engine, &in, &out, at, at + period, &calls);
        }
        run_calls(engine, &in, &out, at, in.frames, &calls);
        check(&last, error_from(&last, &in, &out, at), trial);
        firtree_destroy(engine);
        signal_free(&in);
        signal_free(&out);
        filter_free(&first);
        filter_free(&last);
    }
}

static void a_reset_forgets_everything(void **state)
{
    (void)state;
    for (size_t trial = 0; trial < repeats(60); trial++) {
        uint64_t seed = trial + 9000;
        use_any_level(&seed);
        TestFilter filter = any_filter(&seed, 2, 2, any_period(&seed));
        Signal before = signal_noise(2, random_between(&seed, 1, 40000), trial);
        Signal in = signal_noise(2, 2 * longest_path(&filter) + 9000, trial + 1);
        Signal out = signal_silence(2, in.frames);
        Calls calls = any_calls(&seed, filter.options.period);
        firtree_engine *engine = filter_start(&filter);
        run_calls(engine, &before, &before, 0, before.frames / 2, &calls);
        if (trial % 2) {
            filter_swap(engine, &filter);
        }
        const size_t more = trial % 3 * 100 % (before.frames - before.frames / 2);
        run_calls(engine, &before, &before, before.frames / 2, before.frames / 2 + more, &calls);
        firtree_reset(engine);
        run_calls(engine, &in, &out, 0, in.frames, &calls);
        check(&filter, error_from(&filter, &in, &out, 0), trial);
        firtree_destroy(engine);
        signal_free(&before);
        signal_free(&in);
        signal_free(&out);
        filter_free(&filter);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matrices_budgets_calls_and_silences),
        cmocka_unit_test(lengths_around_every_partition_edge),
        cmocka_unit_test(swaps_at_any_time_hear_the_past),
        cmocka_unit_test(a_reset_forgets_everything),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
