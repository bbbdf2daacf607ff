/* What a plugin sends for its window's meters and analyser. */
#include "host-test/plugin/rig.h"

typedef struct {
    Rig *rig;
    Feed feed;
    int count;
    size_t span;
    float peaks[SIDE_COUNT][MAX_AUDIO];
    const Take *take; /* what the samples should be, or NULL */
    size_t samples;
    int breaks;
} Ear;

static void hear(void *context, const LV2_Atom *atom)
{
    Ear *ear = context;
    const Feed *feed = &ear->feed;
    if (!message_read_feed(&ear->rig->seen.uris, atom, &ear->feed)) {
        return;
    }
    for (size_t i = 0; i < (size_t)SIDE_COUNT * MAX_AUDIO; i++) {
        float *peak = &ear->peaks[i / MAX_AUDIO][i % MAX_AUDIO];
        *peak = fmaxf(*peak, feed->peaks[i / MAX_AUDIO][i % MAX_AUDIO]);
    }
    for (size_t i = 0; ear->take && i < 2 * (size_t)feed->count; i++) {
        const size_t frame = ear->span + i / 2;
        assert_true(feed->frames[i / 2][SIDE_IN][i % 2] == ear->take->in[i % 2][frame]);
        assert_true(feed->frames[i / 2][SIDE_OUT][i % 2] == ear->take->out[i % 2][frame]);
    }
    ear->count++;
    ear->span += feed->span;
    ear->samples += feed->count;
    ear->breaks += feed->count > 0 && !feed->follows;
}

static Ear *ear_open(const char *uri, uint32_t period)
{
    Ear *ear = must_calloc(1, sizeof *ear);
    ear->rig = rig_start(uri, period, NULL);
    host_listen(ear->rig->host, hear, ear);
    return ear;
}

static void ear_close(Ear *ear)
{
    rig_close(ear->rig);
    free(ear);
}

static void the_input_is_metered_before_it_is_overwritten(void **state)
{
    (void)state;
    Ear *ear = ear_open(URI_MONO_TO_STEREO, 512);
    rig_load(ear->rig, scratch_text("gains.txt", "Channel: R\nPreamp: 20 dB\n"));
    rig_set(ear->rig, "wet", -20);
    rig_flush(ear->rig);
    float left[512] = {[7] = 0.25F, [300] = -0.5F, [301] = NAN};
    float right[512];
    watcher_listen(&ear->rig->seen, ear->rig->host, FEED_PEAKS);
    host_run(ear->rig->host, (const float *[]){left}, (float *[]){left, right}, 512);
    assert_true(ear->peaks[SIDE_IN][0] == 0.5F && ear->peaks[SIDE_IN][1] == 0);
    assert_float_equal(ear->peaks[SIDE_OUT][0], 0.05, 1e-5);
    assert_float_equal(ear->peaks[SIDE_OUT][1], 0.5, 1e-5);
    assert_int_equal(ear->samples, 0);
    ear_close(ear);
}

static void samples_come_whole_and_a_gap_is_marked(void **state)
{
    (void)state;
    static const uint32_t periods[] = {7, 64, 1000, FEED_FRAMES, 8192};
    for (size_t i = 0; i < sizeof periods / sizeof *periods; i++) {
        Ear *ear = ear_open(URI_EQ_STEREO, periods[i]);
        rig_set(ear->rig, "gain_5", 6);
        Take take = take_noise(32768);
        ear->take = &take;
        for (size_t from = 0; from < take.frames; from += 8192) {
            watcher_listen(&ear->rig->seen, ear->rig->host, FEED_SAMPLES);
            rig_play(ear->rig, &take, from, from + 8192, NULL);
        }
        const bool fits = periods[i] <= FEED_FRAMES;
        assert_in_range(ear->span, take.frames - 512, take.frames);
        assert_int_equal(ear->samples, fits ? ear->span : 4 * FEED_FRAMES);
        assert_int_equal(ear->breaks, fits ? 1 : 4);
        take_free(&take);
        ear_close(ear);
    }
}

static void nothing_is_sent_unasked_or_for_long(void **state)
{
    (void)state;
    Ear *ear = ear_open(URI_EQ_STEREO, 64);
    Take take = take_noise(3 * (size_t)RATE);
    rig_play(ear->rig, &take, 0, RATE, NULL);
    assert_int_equal(ear->count, 0);
    watcher_listen(&ear->rig->seen, ear->rig->host, FEED_SAMPLES);
    rig_play(ear->rig, &take, 0, take.frames, NULL);
    assert_in_range(ear->span, RATE, 2 * RATE);
    assert_in_range(ear->samples, RATE / 5, RATE / 3);
    take_free(&take);
    ear_close(ear);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_input_is_metered_before_it_is_overwritten),
        cmocka_unit_test(samples_come_whole_and_a_gap_is_marked),
        cmocka_unit_test(nothing_is_sent_unasked_or_for_long),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
