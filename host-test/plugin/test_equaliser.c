/* The equalisers, against the analogue prototypes of the Audio EQ Cookbook. */
#include "host-test/plugin/rig.h"

#include <complex.h>
#include <stdio.h>

typedef struct {
    float type, freq, gain, q;
} Knobs;

static const Knobs busy[EQUALISER_BANDS] = {
    {4, 40, 0, 0.7F},  {2, 150, 4, 0.7F}, {1, 400, -6, 2},     {1, 1000, 9, 4},
    {0, 2000, 12, 10}, {6, 5000, 0, 3},   {3, 8000, -3, 0.7F}, {5, 18000, 0, 0.7F},
};

static double prototype_db(Knobs band, double rate, double hertz)
{
    const double complex s = I * tan(M_PI * hertz / rate) / tan(M_PI * band.freq / rate);
    const double a = pow(10, band.gain / 40);
    const double complex slope = sqrt(a) * s / band.q;
    const double complex poles = s * s + s / band.q + 1;
    const double complex by_type[] = {
        1,
        (s * s + s * a / band.q + 1) / (s * s + s / (a * band.q) + 1),
        a * (s * s + slope + a) / (a * s * s + slope + 1),
        a * (a * s * s + slope + 1) / (s * s + slope + a),
        s * s / poles,
        1 / poles,
        (s * s + 1) / poles,
    };
    return 20 * log10(cabs(by_type[(int)band.type]));
}

static void turn(Rig *rig, const Knobs *bands, int count)
{
    static const char *const fields[] = {"type", "freq", "gain", "q"};
    for (int i = 0; i < 4 * count; i++) {
        const Knobs *band = &bands[i / 4];
        char symbol[24];
        snprintf(symbol, sizeof symbol, "%s_%d", fields[i % 4], i / 4 + 1);
        *host_control(rig->host, symbol) =
            (float[]){band->type, band->freq, band->gain, band->q}[i % 4];
    }
}

static double worst_deviation(const float *response, size_t taps, double rate, double gain)
{
    double worst = 0;
    for (int point = 0; point <= 60; point++) {
        const double hertz = 20 * pow(1000, point / 60.0);
        double right = gain;
        for (size_t band = 0; band < EQUALISER_BANDS; band++) {
            right += prototype_db(busy[band], rate, hertz);
        }
        worst = worse_of(worst, fabs(reference_gain_db(response, taps, hertz / rate) - right));
    }
    return worst;
}

static void follows_the_curve_in_both_phases(void **state)
{
    (void)state;
    static const double rates[] = {44100, 96000};
    for (size_t i = 0; i < 4; i++) {
        const double rate = rates[i / 2];
        const bool linear = i % 2;
        Rig *rig =
            rig_open((HostOptions){.uri = URI_EQ_STEREO, .rate = rate, .worker = WORKER_BY_HAND});
        host_activate(rig->host);
        turn(rig, busy, EQUALISER_BANDS);
        rig_set(rig, "gain", -3);
        rig_set(rig, "length", 500);
        rig_set(rig, "phase", linear);
        const size_t taps = (size_t)rate / 2 + 1;
        float *response = rig_impulse(rig, taps);
        assert_below(worst_deviation(response, taps, rate, -3), 0.05);
        assert_int_equal(rig_latency(rig), linear ? taps / 2 : 0);
        for (size_t k = 0; linear && k < taps / 2; k++) {
            assert_below(fabsf(response[k] - response[taps - 1 - k]), 1e-6);
        }
        assert_below(rig_error(rig, (Matrix){{{response}, {NULL, response}}, taps, 0}), -100);
        free(response);
        rig_close(rig);
    }
}

/* The calls come at full speed, and the builder gets no more than 25 ms of them for its work. */
static void play_and_let_it_build(Rig *rig, Take *take, size_t frame)
{
    rig_play(rig, take, frame, frame + 60, NULL);
    if ((frame + 60) % (RATE / 40) == 0) {
        host_work(rig->host);
    }
}

static void a_turned_knob_is_heard_within_50_ms(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_EQ_MONO, 60, NULL);
    turn(rig, &(Knobs){1, 1000, -3, 1}, 1);
    host_settle(rig->host, 0);
    const size_t turned = RATE / 10;
    const size_t due = turned + RATE / 20;
    Take take = take_sine(due + 60, 1000);
    for (size_t frame = 0; frame < take.frames; frame += 60) {
        *host_control(rig->host, "gain_1") = frame < turned ? -3 : 12;
        play_and_let_it_build(rig, &take, frame);
    }
    const size_t crest = due + 12;
    assert_below(fabs(20 * log10f(take.out[0][crest] / take.in[0][crest]) - 12.0), 0.1);
    take_free(&take);
    rig_close(rig);
}

static void a_sweep_has_no_zipper_noise_and_keeps_its_latency(void **state)
{
    (void)state;
    for (int linear = 0; linear < 2; linear++) {
        Rig *rig = rig_start(URI_EQ_MONO, 60, NULL);
        rig_set(rig, "phase", (float)linear);
        const size_t latency = rig_latency(rig);
        assert_int_equal(latency, linear ? RATE / 10 : 0);
        const size_t start = RATE / 4;
        Take take = take_sine(start + RATE, 220);
        for (size_t frame = 0; frame < take.frames; frame += 60) {
            const float part = frame < start ? 0 : (float)(frame - start) / RATE;
            turn(rig, &(Knobs){1, 2000 * powf(0.03F, part), 15 * part, 2}, 1);
            play_and_let_it_build(rig, &take, frame);
            assert_int_equal(rig_latency(rig), latency);
        }
        print_message("treble in a sweep: %.0f dB\n", take_click(&take, start - 100));
        assert_below(take_click(&take, start - 100), -90);
        take_free(&take);
        rig_close(rig);
    }
}

typedef enum { BEFORE_ACTIVATION, WHILE_FREEWHEELING, THROUGH_STATE, WAY_COUNT } Way;

static void settings_apply_from_the_first_frame(void **state)
{
    (void)state;
    Rig *first = rig_start(URI_EQ_MONO, 64, NULL);
    turn(first, busy, EQUALISER_BANDS);
    rig_set(first, "phase", 1);
    assert_true(host_save(first->host, scratch_path("equaliser")));
    float *response = rig_impulse(first, 9601);
    rig_close(first);

    for (Way way = 0; way < WAY_COUNT; way++) {
        Rig *rig = rig_open((HostOptions){
            .uri = URI_EQ_MONO, .worker = WORKER_BY_HAND, .bare = way == BEFORE_ACTIVATION});
        if (way != BEFORE_ACTIVATION) {
            host_activate(rig->host);
        }
        if (way == THROUGH_STATE) {
            assert_true(host_restore(rig->host, scratch_path("equaliser"), true));
        } else {
            turn(rig, busy, EQUALISER_BANDS);
            *host_control(rig->host, "phase") = 1;
            *host_control(rig->host, "freewheel") = way == WHILE_FREEWHEELING;
        }
        host_activate(rig->host);
        assert_below(rig_error(rig, (Matrix){{{response}}, 9601, 0}), -110);
        rig_close(rig);
    }
    free(response);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(follows_the_curve_in_both_phases),
        cmocka_unit_test(a_turned_knob_is_heard_within_50_ms),
        cmocka_unit_test(a_sweep_has_no_zipper_noise_and_keeps_its_latency),
        cmocka_unit_test(settings_apply_from_the_first_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
