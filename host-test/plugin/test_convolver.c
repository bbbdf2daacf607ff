/* The convolvers' sound: routing, call sizes, files and swaps. */
#include "host-test/plugin/rig.h"

#include <lv2/patch/patch.h>
#include <stdio.h>

static void passes_its_input_bit_for_bit_at_first(void **state)
{
    (void)state;
    static const char *const uris[] = {URI_MONO, URI_MONO_TO_STEREO, URI_STEREO, URI_EQ_MONO,
                                       URI_EQ_STEREO};
    for (size_t i = 0; i < 10; i++) {
        Rig *rig = rig_open((HostOptions){.uri = uris[i / 2], .bare = i % 2});
        Take take = take_noise(2000);
        uint64_t seed = i;
        host_activate(rig->host);
        rig_play(rig, &take, 0, take.frames, &seed);
        for (uint32_t output = 0; output < host_outputs(rig->host); output++) {
            assert_memory_equal(take.out[output], take.in[output % host_inputs(rig->host)],
                                take.frames * sizeof(float));
        }
        assert_int_equal(rig_latency(rig), 0);
        take_free(&take);
        rig_close(rig);
    }
}

static void routes_one_two_and_four_channels(void **state)
{
    (void)state;
    for (int channels = 1; channels <= 4; channels *= 2) {
        Sound file = sound_of_rooms("routed.wav", channels, 700, channels);
        Rig *rig = rig_start(URI_STEREO, 64, file.path);
        assert_below(rig_error(rig, matrix_stereo(&file)), EXACT_DB);
        assert_int_equal(rig->seen.status.file_channels, channels);
        rig_close(rig);
        if (channels < 4) {
            const Matrix spread = {{{file.samples[0], file.samples[channels - 1]}}, file.frames, 0};
            rig = rig_start(URI_MONO_TO_STEREO, 64, file.path);
            assert_below(rig_error(rig, spread), EXACT_DB);
            rig_close(rig);
        }
        sound_free(&file);
    }
}

static void assert_exact_at_every_period(const Sound *file)
{
    static const uint32_t periods[] = {1, 16, 48, 64, 441, 1024, 1000};
    const bool mono = file->channels == 1;
    const Matrix matrix = mono ? matrix_mono(file) : matrix_stereo(file);
    Take take = take_noise(file->frames + 5000);
    for (size_t i = 0; i < sizeof periods / sizeof *periods; i++) {
        Rig *rig = rig_open((HostOptions){.uri = mono ? URI_MONO : URI_STEREO,
                                          .rate = file->rate,
                                          .period = periods[i],
                                          .worker = WORKER_BY_HAND});
        host_activate(rig->host);
        rig_load(rig, file->path);
        uint64_t seed = 1;
        rig_play(rig, &take, 0, take.frames, periods[i] == 1000 ? &seed : NULL);
        const double error = take_error(&take, &matrix, 0);
        const firtree_plan *plan = &rig->seen.status.plan;
        print_message("%s, period %u: %.0f dB, head of %u taps as \"%s\"\n",
                      strrchr(file->path, '/') + 1, periods[i], error, plan->head_taps, plan->tree);
        assert_below(error, EXACT_DB);
        assert_int_equal(rig_latency(rig), 0);
        assert_int_equal(rig->seen.status.period, periods[i]);
        rig_close(rig);
    }
    take_free(&take);
}

static void is_exact_at_every_period(void **state)
{
    (void)state;
    static const size_t lengths[] = {200, 20000};
    for (size_t i = 0; i < 2; i++) {
        Sound file = sound_of_rooms("room.wav", 1, lengths[i], i);
        assert_exact_at_every_period(&file);
        sound_free(&file);
    }
}

static void is_exact_on_real_cabinets_headphones_and_halls(void **state)
{
    (void)state;
    static const char *const names[] = {"cab-mesa-markv-44k",      "cab-80s-uk",
                                        "autoeq-minphase-44k",     "autoeq-minphase-48k",
                                        "crossfeed-jamesdsp-4ch",  "hall-st-pauls-mono",
                                        "hall-huddersfield-stereo"};
    const char *corpus = getenv("FIRTREE_CORPUS");
    if (!corpus) {
        print_message("FIRTREE_CORPUS is not set\n");
        skip();
    }
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        char path[PATH_BYTES];
        snprintf(path, sizeof path, "%s/ir/%s.wav", corpus, names[i]);
        Sound file = sound_read(path);
        assert_exact_at_every_period(&file);
        sound_free(&file);
    }
}

static void reads_both_inputs_before_it_writes_over_them(void **state)
{
    (void)state;
    Sound file = sound_of_rooms("crossed.wav", 4, 900, 1);
    const Matrix matrix = matrix_stereo(&file);
    Rig *rig = rig_start(URI_STEREO, 64, file.path);
    Take take = take_noise(4000);
    memcpy(take.out[1], take.in[0], take.frames * sizeof(float));
    memcpy(take.out[0], take.in[1], take.frames * sizeof(float));
    host_stream(rig->host, (const float *[]){take.out[1], take.out[0]}, take.out, take.frames, 63,
                NULL);
    assert_below(take_error(&take, &matrix, 0), EXACT_DB);
    take_free(&take);
    rig_close(rig);
    sound_free(&file);
}

static void play_across_a_load(Rig *rig, Take *take, size_t at, const char *path)
{
    rig_play(rig, take, 0, at, NULL);
    host_send_file(rig->host, path);
    rig_play(rig, take, at, at + 64, NULL);
    host_work(rig->host);
    rig_play(rig, take, at + 64, take->frames, NULL);
}

static void swaps_with_no_click_and_with_a_past(void **state)
{
    (void)state;
    Sound first = sound_of_rooms("first.wav", 1, 24000, 1);
    Sound second = sound_of_rooms("second.wav", 1, 24000, 2);
    const Matrix after = matrix_mono(&second);
    Take takes[] = {take_sine(RATE + RATE / 2, 220), take_noise(RATE + RATE / 2)};
    for (size_t i = 0; i < 2; i++) {
        Rig *rig = rig_start(URI_MONO, 64, first.path);
        play_across_a_load(rig, &takes[i], RATE, second.path);
        assert_string_equal(rig->seen.file, second.path);
        assert_int_equal(rig->seen.edits, 2);
        rig_close(rig);
    }
    assert_below(take_click(&takes[0], RATE - 100), -100);
    assert_below(take_error(&takes[1], &after, RATE + RATE / 10), EXACT_DB);
    take_free(&takes[0]);
    take_free(&takes[1]);
    sound_free(&first);
    sound_free(&second);
}

static void plays_on_and_says_why_when_a_file_is_bad(void **state)
{
    (void)state;
    Sound good = sound_of_rooms("good.wav", 2, 500, 1);
    Sound three = sound_of_rooms("three.wav", 3, 500, 2);
    char endless[2 * PATH_BYTES] = "";
    memset(endless, 'a', sizeof endless - 1);
    const char *const bad[] = {scratch_path("absent.wav"),
                               scratch_text("empty.wav", ""),
                               scratch_text("100%s %n.txt", "Filter 1: ON PK Fc\n"),
                               scratch_folder(),
                               three.path,
                               endless};
    const Matrix matrix = matrix_stereo(&good);
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        Rig *rig = rig_start(URI_STEREO, 64, good.path);
        Take take = take_noise(4096);
        play_across_a_load(rig, &take, 1024, bad[i]);
        assert_below(take_error(&take, &matrix, 0), EXACT_DB);
        assert_int_equal(rig->seen.status.state, STATUS_FAILED);
        assert_contains(rig->seen.status.error, bad[i] == endless ? "over 4095 bytes" : bad[i]);
        assert_contains(host_log(rig->host), rig->seen.status.error);
        assert_string_equal(rig->seen.file, good.path);
        assert_int_equal(rig->seen.edits, 1);
        take_free(&take);
        rig_close(rig);
    }
    sound_free(&good);
    sound_free(&three);
}

static void words_its_cures_without_flags(void **state)
{
    (void)state;
    Rig *rig = rig_start(URI_STEREO, 64, scratch_text("loud.txt", "100\n"));
    Take take = take_noise(4096);
    play_across_a_load(rig, &take, 1024, scratch_text("loud too.txt", "200\n"));
    assert_contains(rig->seen.status.warnings, "+46.0 dB; set Normalise");
    play_across_a_load(rig, &take, 1024, scratch_text("commas.txt", "0,5\n"));
    assert_contains(rig->seen.status.error, "two; say what the commas are with File format");
    assert_null(strstr(rig->seen.status.error, " --"));
    take_free(&take);
    rig_close(rig);
}

static void takes_the_last_of_a_burst_and_unloads_on_an_empty_path(void **state)
{
    (void)state;
    Sound first = sound_of_rooms("first.wav", 1, 300, 1);
    Sound last = sound_of_rooms("last.wav", 1, 400, 2);
    Rig *rig = rig_start(URI_MONO, 64, NULL);
    Take take = take_noise(64);
    for (int i = 0; i < 200; i++) {
        host_send_file(rig->host, first.path);
        rig_play(rig, &take, 0, take.frames, NULL);
    }
    rig_load(rig, last.path);
    rig_flush(rig);
    assert_below(rig_error(rig, matrix_mono(&last)), EXACT_DB);
    assert_true(rig->seen.response_bytes > 0);
    rig_load(rig, "");
    assert_below(rig_error(rig, matrix_through()), -300);
    assert_int_equal(rig->seen.status.state, STATUS_EMPTY);
    assert_int_equal(rig->seen.response_bytes, 0);
    take_free(&take);
    rig_close(rig);
    sound_free(&first);
    sound_free(&last);
}

static void names_its_file_when_asked_even_through_a_small_buffer(void **state)
{
    (void)state;
    Sound file = sound_of_rooms("named.wav", 1, 300, 1);
    Rig *rig =
        rig_open((HostOptions){.uri = URI_MONO, .worker = WORKER_BY_HAND, .atom_bytes = 1024});
    host_activate(rig->host);
    rig_load(rig, file.path);
    host_settle(rig->host, 0);
    const int before = rig->seen.files;
    host_send_empty(rig->host, LV2_PATCH__Get);
    host_settle(rig->host, 0);
    assert_int_equal(rig->seen.files, before + 1);
    assert_string_equal(rig->seen.file, file.path);
    assert_int_equal(rig->seen.statuses, 0);
    rig_close(rig);
    sound_free(&file);
}

static void a_file_from_another_rate_is_late_only_by_the_reported_latency(void **state)
{
    (void)state;
    enum { FRAMES = 1024 };
    Sound sound = {.rate = 2 * RATE, .channels = 1, .frames = 2, .samples = {(float[]){0, 1}}};
    sound_write(&sound, "half-a-frame.wav");
    Rig *rig = rig_start(URI_MONO, 64, sound.path);
    float *response = rig_impulse(rig, FRAMES);
    const double late = (double)rig_latency(rig) + 0.5;
    assert_in_range(rig_latency(rig), 1, 8);
    for (int hertz = 0; hertz <= 10000; hertz += 500) {
        double parts[2] = {-1, 0};
        for (int frame = 0; frame < FRAMES; frame++) {
            parts[0] += response[frame] * cos(2 * M_PI * hertz * (frame - late) / RATE);
            parts[1] += response[frame] * sin(2 * M_PI * hertz * (frame - late) / RATE);
        }
        assert_below(20 * log10(hypot(parts[0], parts[1])), -45);
    }
    free(response);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_from_another_rate_is_late_only_by_the_reported_latency),
        cmocka_unit_test(passes_its_input_bit_for_bit_at_first),
        cmocka_unit_test(routes_one_two_and_four_channels),
        cmocka_unit_test(is_exact_at_every_period),
        cmocka_unit_test(is_exact_on_real_cabinets_headphones_and_halls),
        cmocka_unit_test(reads_both_inputs_before_it_writes_over_them),
        cmocka_unit_test(swaps_with_no_click_and_with_a_past),
        cmocka_unit_test(plays_on_and_says_why_when_a_file_is_bad),
        cmocka_unit_test(words_its_cures_without_flags),
        cmocka_unit_test(takes_the_last_of_a_burst_and_unloads_on_an_empty_path),
        cmocka_unit_test(names_its_file_when_asked_even_through_a_small_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
