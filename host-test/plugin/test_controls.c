/* The convolvers' controls. */
#include "host-test/plugin/rig.h"

static void delays_by_what_it_reports_within_the_budget(void **state)
{
    (void)state;
    Sound file = sound_of_rooms("long.wav", 1, 30000, 1);
    Rig *rig = rig_start(URI_MONO, 64, file.path);
    Matrix matrix = matrix_mono(&file);
    static const float budgets[] = {0.5F, 5, 200, 0, 50};
    for (size_t i = 0; i < sizeof budgets / sizeof *budgets; i++) {
        rig_set(rig, "max_delay", budgets[i]);
        matrix.delay = rig_latency(rig);
        assert_true(matrix.delay <= budgets[i] * RATE / 1000);
        assert_int_equal(rig->seen.status.latency, matrix.delay);
        assert_below(rig_error(rig, matrix), EXACT_DB);
    }
    assert_true(matrix.delay > 0);
    rig_close(rig);
    sound_free(&file);
}

static void delays_dry_and_bypass_to_match(void **state)
{
    (void)state;
    Sound file = sound_of_rooms("long.wav", 1, 30000, 1);
    Rig *rig = rig_start(URI_MONO, 64, file.path);
    rig_set(rig, "max_delay", 50);
    rig_set(rig, "wet", -20);
    rig_set(rig, "dry", 20);
    Matrix mixed = matrix_mono(&file);
    Matrix bypassed = matrix_through();
    mixed.delay = bypassed.delay = rig_latency(rig);
    assert_true(mixed.delay > 0);
    for (size_t i = 0; i < file.frames; i++) {
        file.samples[0][i] = file.samples[0][i] / 10 + (i == 0 ? 10.0F : 0.0F);
    }
    assert_below(rig_error(rig, mixed), EXACT_DB);
    rig_set(rig, "enabled", 0);
    assert_int_equal(rig_latency(rig), bypassed.delay);
    assert_below(rig_error(rig, bypassed), -300);
    rig_close(rig);
    sound_free(&file);
}

static void glides_between_levels(void **state)
{
    (void)state;
    static const struct {
        const char *symbol;
        float value;
    } moves[] = {{"wet", -30}, {"dry", 0}, {"enabled", 0}, {"enabled", 1}};
    Sound file = sound_of_rooms("short.wav", 1, 300, 1);
    Rig *rig = rig_start(URI_MONO, 64, file.path);
    const size_t step = 6400;
    Take take = take_sine(5 * step, 220);
    rig_play(rig, &take, 0, step, NULL);
    for (size_t i = 0; i < 4; i++) {
        *host_control(rig->host, moves[i].symbol) = moves[i].value;
        rig_play(rig, &take, (i + 1) * step, (i + 2) * step, NULL);
    }
    assert_below(take_click(&take, 1000), -90);
    take_free(&take);
    rig_close(rig);
    sound_free(&file);
}

/* 100 frames of silence, and then a filter whose larger tap comes second. */
static Rig *start_with_two_taps(void)
{
    float taps[9600] = {[100] = 0.25F, [101] = 0.5F, [9000] = 1e-4F};
    Sound file = {NULL, RATE, 1, sizeof taps / sizeof *taps, {taps}};
    sound_write(&file, "two-taps.wav");
    return rig_start(URI_MONO, 64, file.path);
}

static void shapes_the_filter(void **state)
{
    (void)state;
    static const struct {
        const char *symbol;
        float value;
        size_t frame;
        double tap;
        size_t latency;
    } cases[] = {
        {"normalise", 1, 101, 0.5 / 0.75, 0}, {"trim", 1, 1, 0.5, 0},
        {"length", 100, 9000, 0, 0},          {"pre_delay", 10, 581, 0.5, 0},
        {"reverse", 1, 9599 - 101, 0.5, 0},   {"minimum_phase", 1, 0, 0.5, 0},
        {"peak_latency", 1, 101, 0.5, 101},
    };
    Rig *rig = start_with_two_taps();
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        rig_set(rig, cases[i].symbol, cases[i].value);
        float *response = rig_impulse(rig, 10000);
        assert_below(fabs(response[cases[i].frame] - cases[i].tap), 1e-6 + cases[i].tap / 500);
        assert_int_equal(rig_latency(rig), cases[i].latency);
        free(response);
        rig_set(rig, cases[i].symbol, 0);
    }
    assert_string_equal(host_log(rig->host), "");
    rig_close(rig);
}

static void takes_any_value_on_any_control(void **state)
{
    (void)state;
    static const float values[] = {NAN, INFINITY, -INFINITY, 1e30F, 1e-40F, -1};
    for (size_t i = 0; i < 2 * sizeof values / sizeof *values; i++) {
        const Variant *variant = variant_find(i % 2 ? URI_EQ_MONO : URI_MONO);
        Rig *rig = i % 2 ? rig_start(URI_EQ_MONO, 64, NULL) : start_with_two_taps();
        for (uint32_t port = PORT_ENABLED; port < variant->control_end; port++) {
            *host_control(rig->host, variant_control(variant, port)->symbol) = values[i / 2];
        }
        host_settle(rig->host, 0);
        float *response = rig_impulse(rig, 2000);
        for (size_t frame = 0; frame < 2000; frame++) {
            assert_true(isfinite(response[frame]));
        }
        assert_int_equal(rig->seen.status.state, STATUS_READY);
        free(response);
        rig_close(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(delays_by_what_it_reports_within_the_budget),
        cmocka_unit_test(delays_dry_and_bypass_to_match),
        cmocka_unit_test(glides_between_levels),
        cmocka_unit_test(shapes_the_filter),
        cmocka_unit_test(takes_any_value_on_any_control),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
