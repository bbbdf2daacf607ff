/* The equalisers, against the analogue prototypes of the Audio EQ Cookbook. */
#include "host-test/plugin/rig.h"
#include "tests/support/prototypes.h"

#include <stdio.h>

static const Knobs busy[EQUALISER_BANDS] = {
    {4, 40, 0, 0.7F, 12},  {2, 150, 4, 0.7F, 12}, {1, 400, -6, 2, 12},     {1, 1000, 9, 4, 12},
    {0, 2000, 12, 10, 12}, {6, 5000, 0, 3, 12},   {3, 8000, -3, 0.7F, 12}, {5, 18000, 0, 0.7F, 12},
};

static const Knobs steep[EQUALISER_BANDS] = {
    {4, 300, 0, 0.707F, 96}, {2, 150, 4, 0.7F, 96},   {1, 700, -6, 2, 12},
    {1, 1000, 9, 4, 6},      {4, 90, 0, 3, 18},       {1, 15400, 8.5F, 1, 12},
    {3, 8000, -3, 0.7F, 12}, {5, 18000, 0, 0.7F, 42},
};

static float *band_control(Rig *rig, const char *field, size_t band)
{
    char symbol[32];
    snprintf(symbol, sizeof symbol, "%s_%zu", field, band + 1);
    return host_control(rig->host, symbol);
}

static void turn(Rig *rig, const Knobs *bands, size_t count)
{
    for (size_t band = 0; band < count; band++) {
        *band_control(rig, "type", band) = bands[band].type;
        *band_control(rig, "freq", band) = bands[band].freq;
        *band_control(rig, "gain", band) = bands[band].gain;
        *band_control(rig, "q", band) = bands[band].q;
        *band_control(rig, "slope", band) = bands[band].slope;
    }
}

static double worst_deviation(const float *response, size_t taps, double rate, double gain)
{
    double worst = 0;
    for (int point = 0; point <= 60; point++) {
        const double hertz = 20 * pow(1000, point / 60.0);
        double right = gain;
        for (size_t band = 0; band < EQUALISER_BANDS; band++) {
            right += prototype_db(busy[band], false, rate, hertz);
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

typedef struct {
    float channels[EQUALISER_BANDS];
    bool analogue;
    bool linear;
    double rate;
} Stereo;

static double complex gain_of_channel(const Stereo *stereo, int channel, double hertz)
{
    double complex gain = 1;
    for (size_t band = 0; band < EQUALISER_BANDS; band++) {
        const double complex own = prototype_at(steep[band], stereo->analogue, stereo->rate, hertz);
        gain *= stereo->channels[band] != (float)channel ? 1 : stereo->linear ? cabs(own) : own;
    }
    return gain;
}

static double complex spectrum_at(const float *taps, size_t length, size_t origin, double cycles)
{
    const double complex step = cexp(-2 * M_PI * I * cycles);
    double complex turn = cexp(2 * M_PI * I * cycles * (double)origin);
    double complex sum = 0;
    for (size_t n = 0; n < length; n++) {
        sum += taps[n] * turn;
        turn *= step;
    }
    return sum;
}

/* An impulse goes into one input. The mid and the side of what comes out are held to their bands,
 * in phase too, except where minimum phase can only come near an analogue filter's. */
static void assert_mid_and_side(Rig *rig, const Stereo *stereo, size_t input)
{
    Take take = take_noise((size_t)stereo->rate / 2 + 1);
    memset(take.in[0], 0, take.frames * sizeof(float));
    memset(take.in[1], 0, take.frames * sizeof(float));
    take.in[input][0] = 1;
    rig_flush(rig);
    rig_play(rig, &take, 0, take.frames, NULL);
    for (int point = 0; point <= 24; point++) {
        const double hertz = 20000 * pow(0.001, point * point / 576.0);
        const double cycles = hertz / stereo->rate;
        const double complex left = spectrum_at(take.out[0], take.frames, rig_latency(rig), cycles);
        const double complex right =
            spectrum_at(take.out[1], take.frames, rig_latency(rig), cycles);
        const double complex got[] = {left + right, input ? right - left : left - right};
        for (int part = 0; part < 2; part++) {
            const double complex wanted = gain_of_channel(stereo, 0, hertz) *
                                          gain_of_channel(stereo, 1 + (int)input, hertz) *
                                          gain_of_channel(stereo, 3 + part, hertz);
            const double error = stereo->analogue && !stereo->linear
                                     ? fabs(cabs(got[part]) - cabs(wanted))
                                     : cabs(got[part] - wanted);
            assert_below(error / fmax(cabs(wanted), 1e-3), 0.006); /* 0.05 dB */
        }
    }
    take_free(&take);
}

static void bands_act_on_their_channels_with_one_latency(void **state)
{
    (void)state;
    static const float layouts[][EQUALISER_BANDS] = {
        {0}, {1, 2, 0, 1, 0, 2, 1, 2}, {4, 3, 0, 4, 0, 3, 4, 3}, {4, 1, 3, 2, 0, 1, 4, 2}};
    for (size_t i = 0; i < 16; i++) {
        Stereo stereo = {{0}, i / 4 % 2, i / 8, i % 3 ? 44100 : 48000};
        memcpy(stereo.channels, layouts[i % 4], sizeof stereo.channels);
        Rig *rig = rig_open((HostOptions){
            .uri = URI_EQ_STEREO, .rate = stereo.rate, .period = 512, .worker = WORKER_BY_HAND});
        host_activate(rig->host);
        turn(rig, steep, EQUALISER_BANDS);
        for (size_t band = 0; band < EQUALISER_BANDS; band++) {
            *band_control(rig, "channel", band) = stereo.channels[band];
        }
        *host_control(rig->host, "curve") = stereo.analogue;
        *host_control(rig->host, "length") = 500;
        rig_set(rig, "phase", stereo.linear);
        assert_int_equal(rig_latency(rig), stereo.linear ? (size_t)stereo.rate / 4 : 0);
        assert_mid_and_side(rig, &stereo, 0);
        assert_mid_and_side(rig, &stereo, 1);
        rig_close(rig);
    }
}

static void bands_that_are_off_or_flat_change_no_sample(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_EQ_STEREO, 64, NULL);
    *host_control(rig->host, "curve") = 1;
    *host_control(rig->host, "channel_2") = 4;
    *host_control(rig->host, "channel_1") = 3;
    turn(rig, steep, 1);
    host_settle(rig->host, 0);
    assert_true(rig_error(rig, matrix_through()) > -40);
    rig_set(rig, "on_1", 0);
    assert_below(rig_error(rig, matrix_through()), -300);
    assert_int_equal(rig->seen.status.taps, 1);
    rig_close(rig);
}

static void a_slope_goes_to_the_nearest_step(void **state)
{
    (void)state;
    static const float slopes[][2] = {{-1, 6}, {20, 18}, {21.5F, 24}, {1000, 96}, {NAN, 12}};
    Rig *rig = rig_start(URI_EQ_MONO, 64, NULL);
    for (size_t i = 0; i < sizeof slopes / sizeof *slopes; i++) {
        turn(rig, &(Knobs){5, 2000, 0, 0.707F, slopes[i][0]}, 1);
        host_settle(rig->host, 0);
        float *response = rig_impulse(rig, 4000);
        const double right =
            prototype_db((Knobs){5, 2000, 0, 0.707F, slopes[i][1]}, false, RATE, 2800);
        assert_below(fabs(reference_gain_db(response, 4000, 2800.0 / RATE) - right), 0.05);
        free(response);
    }
    rig_close(rig);
}

/* The test host keeps its controls in one array, as some hosts do and others do not. */
static void a_port_may_move_to_other_memory(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_EQ_MONO, 64, NULL);
    rig_set(rig, "gain_1", 6);
    float on = 1;
    const uint32_t port = variant_port_of(variant_find(URI_EQ_MONO), EQUALISER_FIRST_ON);
    lilv_instance_connect_port(host_instance(rig->host), port, &on);
    host_settle(rig->host, 0);
    on = 0;
    host_settle(rig->host, 0);
    assert_below(rig_error(rig, matrix_through()), -300);
    lilv_instance_connect_port(host_instance(rig->host), port, NULL);
    host_settle(rig->host, 0);
    assert_true(rig_error(rig, matrix_through()) > -60);
    rig_close(rig);
}

/* The calls come at full speed, and the builder gets no more than 25 ms of them for its work. */
static void play_and_let_it_build(Rig *rig, Take *take, size_t frame)
{
    rig_play(rig, take, frame, frame + 60, NULL);
    if ((frame + 60) % (RATE / 40) == 0) {
        host_work(rig->host);
    }
}

static void assert_heard_within_50_ms(Rig *rig)
{
    host_settle(rig->host, 0);
    const size_t turned = RATE / 5;
    const size_t due = turned + RATE / 20;
    Take take = take_sine(2 * due, 1000);
    for (size_t frame = 0; frame < take.frames; frame += 60) {
        *host_control(rig->host, "gain_1") = frame < turned ? -3 : 12;
        play_and_let_it_build(rig, &take, frame);
    }
    double before = 0;
    double after = 0;
    for (size_t frame = 0; frame < RATE / 1000; frame++) {
        before += pow(take.out[0][turned - 1 - frame], 2);
        after += pow(take.out[0][due + frame], 2);
    }
    assert_below(fabs(10 * log10(after / before) - 15), 0.1);
    take_free(&take);
    rig_close(rig);
}

static void a_turned_knob_is_heard_within_50_ms(void **state)
{
    (void)state;
    static const Knobs bands[] = {
        {1, 1000, -3, 1, 12}, {4, 300, 0, 0.707F, 96}, {5, 9000, 0, 0.707F, 96}};
    Rig *rig = rig_start(URI_EQ_MONO, 60, NULL);
    turn(rig, bands, 1);
    assert_heard_within_50_ms(rig);
    for (int linear = 0; linear < 2; linear++) {
        rig = rig_start(URI_EQ_STEREO, 60, NULL);
        turn(rig, bands, 3);
        *host_control(rig->host, "phase") = (float)linear;
        *host_control(rig->host, "curve") = 1;
        *host_control(rig->host, "channel_2") = 4;
        *host_control(rig->host, "channel_3") = 2;
        assert_heard_within_50_ms(rig);
    }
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
            turn(rig, &(Knobs){1, 2000 * powf(0.03F, part), 15 * part, 2, 12}, 1);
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
    turn(first, steep, EQUALISER_BANDS);
    *host_control(first->host, "curve") = 1;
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
            turn(rig, steep, EQUALISER_BANDS);
            *host_control(rig->host, "curve") = 1;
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
        cmocka_unit_test(bands_act_on_their_channels_with_one_latency),
        cmocka_unit_test(bands_that_are_off_or_flat_change_no_sample),
        cmocka_unit_test(a_slope_goes_to_the_nearest_step),
        cmocka_unit_test(a_port_may_move_to_other_memory),
        cmocka_unit_test(a_turned_knob_is_heard_within_50_ms),
        cmocka_unit_test(a_sweep_has_no_zipper_noise_and_keeps_its_latency),
        cmocka_unit_test(settings_apply_from_the_first_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
