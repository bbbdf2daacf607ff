/* The audio callbacks without a server: the real-time rule, and threads. */
#include <stdlib.h>
#include <string.h>

#ifdef FIRTREE_HAVE_PIPEWIRE
#include "cli/live/pipewire/relay.h"
#endif
#include "cli/live/processor.h"
#include "tests/support/realtime.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

enum { INPUTS = 3, OUTPUTS = 5, PATHS = INPUTS * OUTPUTS, TAPS = 6000, FRAMES = 16384 };

static float outputs[2][OUTPUTS][FRAMES];

static Processor *matrix_load(Processor *processor, uint32_t threads, uint64_t seed)
{
    firtree_path paths[PATHS];
    float *taps = make_noise(TAPS + PATHS, seed);
    for (uint32_t path = 0; path < PATHS; path++) {
        paths[path] = (firtree_path){path % INPUTS, path / INPUTS, taps + path, TAPS - 390 * path};
    }
    const firtree_filter filter = {sizeof filter, INPUTS, OUTPUTS, paths, PATHS, 0};
    Report report = {0};
    processor = processor ? processor : processor_create(&filter, 48000, threads, &report);
    assert_non_null(processor);
    assert_int_equal(processor_swap(processor, &filter, (firtree_options)FIRTREE_OPTIONS_INIT), 0);
    free(taps);
    return processor;
}

static void noise_process(Processor *processor, float (*results)[FRAMES], Offences *offences)
{
    float *noise = make_noise(FRAMES + INPUTS, 1);
    for (size_t start = 0, frames = 0; start < FRAMES; start += frames) {
        frames = start < FRAMES / 2 ? 64 : start % 61 + 1;
        frames = frames < FRAMES - start ? frames : FRAMES - start;
        const float *in[INPUTS] = {noise + start, noise + start + 1, noise + start + 2};
        float *out[OUTPUTS];
        for (size_t output = 0; output < OUTPUTS; output++) {
            out[output] = results[output] + start;
        }
        if (offences) {
            realtime_enter();
        }
        processor_run(processor, in, out, frames);
        if (offences) {
            realtime_leave(offences);
        }
    }
    free(noise);
}

static void any_number_of_threads_gives_the_same_samples(void **state)
{
    (void)state;
    for (uint32_t threads = 1; threads <= OUTPUTS + 1; threads++) {
        Processor *processor = matrix_load(NULL, threads, 2);
        processor_set_mix(processor, 0.5F, 0.25F);
        noise_process(processor, outputs[threads > 1], NULL);
        processor_destroy(processor);
        if (threads > 1) {
            assert_memory_equal(outputs[0], outputs[1], sizeof outputs[0]);
            explicit_bzero(outputs[1], sizeof outputs[1]);
        }
    }
    assert_true(outputs[0][OUTPUTS - 1][FRAMES - 1] != 0);
}

static Offences performance(void)
{
    Offences offences = {0};
    Processor *processor = matrix_load(NULL, 1, 3);
    noise_process(processor, outputs[0], &offences);
    matrix_load(processor, 1, 4);
    processor_set_mix(processor, 0, 1);
    noise_process(processor, outputs[0], &offences);
    assert_false(processor_collect(processor));
    assert_true(processor_meters(processor)->outputs[0].clipped > 0);
    processor_destroy(processor);
    return offences;
}

static void one_thread_keeps_the_real_time_rule(void **state)
{
    (void)state;
    if (!realtime_can_watch()) {
        skip();
    }
    performance(); /* a rehearsal, which brings the code into memory */
    const Offences offences = performance();
    assert_no_offences(offences);
}

#ifdef FIRTREE_HAVE_PIPEWIRE
/* Noise goes through the sink's relay twice, with a break between. */
static Offences relay_performance(void)
{
    enum { QUANTUM = 256 };
    Stream stream = {.process = processor_run, .restart = processor_restart, .rate = 48000};
    stream.user = matrix_load(NULL, 1, 5);
    Relay relay = {0};
    Report report = {0};
    assert_true(relay_init(&relay, &stream, INPUTS, OUTPUTS, &report));
    float *noise = make_noise(FRAMES, 6);
    Offences offences = {0};
    for (size_t pass = 0; pass < 2; pass++) {
        relay.broken = true;
        for (size_t start = 0; start < FRAMES; start += QUANTUM) {
            struct spa_chunk chunks[OUTPUTS + 1] = {{.size = QUANTUM * sizeof(float)}};
            struct spa_data in[INPUTS];
            struct spa_data out[OUTPUTS];
            for (size_t index = 0; index < OUTPUTS; index++) {
                in[index % INPUTS] = (struct spa_data){
                    .maxsize = chunks[0].size, .data = noise + start, .chunk = chunks};
                out[index] = (struct spa_data){.maxsize = chunks[0].size,
                                               .data = outputs[pass][index] + start,
                                               .chunk = &chunks[index + 1]};
            }
            realtime_enter();
            relay_take(&relay, &(struct spa_buffer){.n_datas = INPUTS, .datas = in},
                       (double)start / 48000);
            relay_give(&relay, &(struct spa_buffer){.n_datas = OUTPUTS, .datas = out});
            realtime_leave(&offences);
        }
    }
    assert_memory_equal(outputs[0], outputs[1], sizeof outputs[0]);
    assert_true(outputs[1][OUTPUTS - 1][FRAMES - 1] != 0);
    assert_true(stream.period == QUANTUM && stream.xruns == 0);
    free(noise);
    relay_clear(&relay);
    processor_destroy(stream.user);
    return offences;
}

static void the_sink_keeps_the_real_time_rule(void **state)
{
    (void)state;
    if (!realtime_can_watch()) {
        skip();
    }
    relay_performance();
    const Offences offences = relay_performance();
    assert_no_offences(offences);
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_number_of_threads_gives_the_same_samples),
        cmocka_unit_test(one_thread_keeps_the_real_time_rule),
#ifdef FIRTREE_HAVE_PIPEWIRE
        cmocka_unit_test(the_sink_keeps_the_real_time_rule),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
