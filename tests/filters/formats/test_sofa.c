/* SOFA: files that netCDF's ncgen writes, and libmysofa's real one against ffmpeg's sofalizer. */
#include <unistd.h>

#include "filters/speakers.h"
#include "tests/filters/starving.h"
#include "tests/support/process.h"
#include "tests/support/sound_file.h"

static const char kemar[] = "/usr/share/libmysofa/default.sofa";

enum { RATE = 44100, KEMAR_TAPS = 512, SPACING = 1024, SPEAKERS = 8 };

static void run(const char *const *words)
{
    Process *process = process_run(words, NULL, 120);
    if (process->status != 0) {
        fail_msg("%s failed: %s", words[0], process->err);
    }
    process_free(process);
}

/* A measurement every `step` degrees to the left, at 1.2 m and then at 0.2 m. Its left ear's tap
 * is its angle over 1000, and its right ear's the negative of that, `delay` frames later. */
static const char *write_ring(const char *convention, int step, int delay)
{
    const char *source = scratch_path("ring.cdl");
    const char *path = scratch_path("ring.sofa");
    const int count = 2 * 360 / step;
    FILE *file = fopen(source, "w");
    fprintf(file,
            "netcdf ring { dimensions: I=1; C=3; R=2; E=1; N=1; M=%d; variables:\n"
            "double ListenerPosition(I,C); ListenerPosition:Type=\"cartesian\";\n"
            "double ListenerView(I,C); ListenerView:Type=\"cartesian\"; double ListenerUp(I,C);\n"
            "double ReceiverPosition(R,C,I); ReceiverPosition:Type=\"cartesian\";\n"
            "double EmitterPosition(E,C,I); EmitterPosition:Type=\"cartesian\";\n"
            "double SourcePosition(M,C); SourcePosition:Type=\"spherical\";\n"
            "double Data.IR(M,R,N); double Data.SamplingRate(I); double Data.Delay(I,R);\n"
            ":Conventions=\"SOFA\"; :SOFAConventions=\"%s\"; :DataType=\"FIR\";\n"
            ":RoomType=\"free field\"; :Version=\"1.0\"; :SOFAConventionsVersion=\"1.0\";\n"
            ":APIName=\"ncgen\"; :APIVersion=\"1\"; :Title=\"ring\"; :License=\"ISC\";\n"
            "data: ListenerPosition=0,0,0; ListenerView=1,0,0; ListenerUp=0,0,1;\n"
            "ReceiverPosition=0,0.09,0,0,-0.09,0; EmitterPosition=0,0,0;\n"
            "Data.SamplingRate=48000; Data.Delay=0,%d; SourcePosition=",
            count, convention, delay);
    for (int index = 0; index < count; index++) {
        fprintf(file, "%s%d,0,%s", index ? "," : "", index / 2 * step, index % 2 ? "1.2" : "0.2");
    }
    fputs("; Data.IR=", file);
    for (int index = 0; index < count; index++) {
        const int angle = index % 2 ? index / 2 * step : 999;
        fprintf(file, "%s%de-3,-%de-3", index ? "," : "", angle, angle);
    }
    fputs("; }\n", file);
    fclose(file);
    run(WORDS("ncgen", "-k", "nc4", "-o", path, source));
    return path;
}

static void assert_angles(const char *path, uint32_t inputs, const int *angles, uint32_t count)
{
    Taps *taps = must_load(path, OPTIONS(.inputs = inputs));
    assert_int_equal(taps->inputs, count);
    assert_int_equal(taps->outputs, 2);
    for (uint32_t input = 0; input < count; input++) {
        const float tap = (float)(angles[input] / 1000.0);
        assert_path(taps, input, 0, TAPS(tap));
        assert_path(taps, input, 1, TAPS(0, 0, -tap));
    }
    taps_free(taps);
}

static void loudspeakers_stand_at_their_usual_angles(void **state)
{
    (void)state;
    const char *path = write_ring("SimpleFreeFieldHRIR", 10, 2);
    assert_angles(path, 1, (const int[]){0}, 1);
    assert_angles(path, 2, (const int[]){30, 330}, 2);
    assert_angles(path, 6, (const int[]){30, 330, 0, 0, 110, 250}, 6);
    assert_angles(path, 0, (const int[]){30, 330, 0, 0, 150, 210, 90, 270}, 8);
    assert_int_equal(last_report.warning_count, 0);
    assert_refused(path, OPTIONS(.inputs = 12), 0, "12 channels are others");
    const uint32_t sides = SPEAKER_L | SPEAKER_R | SPEAKER_SL | SPEAKER_SR;
    Taps *taps = must_load(path, OPTIONS(.inputs = 4, .speakers = sides));
    assert_path(taps, 2, 0, TAPS(0.11F));
    taps_free(taps);
    fail_each(path, OPTIONS(.inputs = 2));

    assert_angles(write_ring("SimpleFreeFieldHRIR", 45, 2), 2, (const int[]){45, 315}, 2);
    assert_mentions(last_report.warnings[1],
                    "30 degrees to the right, and the nearest direction is 15");
}

static void an_early_ear_makes_the_other_late(void **state)
{
    (void)state;
    Taps *taps = must_load(write_ring("SimpleFreeFieldHRIR", 30, -2), OPTIONS(.inputs = 2));
    assert_path(taps, 0, 0, TAPS(0, 0, 0.03F));
    assert_path(taps, 0, 1, TAPS(-0.03F));
    taps_free(taps);
}

static void other_files_are_refused(void **state)
{
    (void)state;
    assert_refused(write_ring("GeneralFIR", 90, 0), NULL, 0, "convention is \"GeneralFIR\"");
    assert_refused(write_ring("SimpleFreeFieldHRIR", 90, 50000), NULL, 0, "over a second");
    const char *path = write_ring("SimpleFreeFieldHRIR", 90, 0);
    size_t size = 0;
    char *bytes = file_read(path, &size);
    char *name = memmem(bytes, size, "DIMENSION_LIST", sizeof "DIMENSION_LIST");
    const size_t type_size = (unsigned char)name[-5];
    name[sizeof "DIMENSION_LIST" + type_size + 4 + 6] = 1; /* a high byte of its count of values */
    assert_refused(scratch_write("endless.sofa", bytes, size), NULL, 0, "claims more values");
    free(bytes);
    assert_int_equal(truncate(path, 5000), 0);
    assert_refused(path, NULL, 0, "cut off");
    assert_int_equal(truncate(path, 1 << 30), 0);
    assert_refused(path, NULL, 0, "limit of 256 MiB");
}

/* sofalizer lowers its output by 3 dB for each input, and gives the LFE channel no direction. */
static void a_real_head_sounds_as_in_sofalizer(void **state)
{
    (void)state;
    if (access(kemar, R_OK) != 0) {
        skip();
    }
    static float clicks[SPEAKERS * SPACING][SPEAKERS];
    for (size_t speaker = 0; speaker < SPEAKERS; speaker++) {
        clicks[speaker * SPACING][speaker] = 1;
    }
    const char *in = sound_file_write("in.wav", FLOAT_WAV, RATE, SPEAKERS, *clicks, COUNT(clicks));
    const char *out = scratch_path("out.wav");
    char filter[256];
    snprintf(filter, sizeof filter, "sofalizer=sofa=%s:normalize=0:type=time:gain=24", kemar);
    run(WORDS("ffmpeg", "-v", "error", "-i", in, "-af", filter, "-c:a", "pcm_f32le", out));
    SF_INFO info;
    float *ears = sound_file_read(out, &info);
    assert_true(info.frames >= (sf_count_t)COUNT(clicks));
    Taps *taps = must_load(kemar, NULL);
    for (uint32_t path = 0; path < 2 * SPEAKERS; path++) {
        const size_t heard = path / 2 == 3 ? 2 : path / 2;
        double right[KEMAR_TAPS];
        for (size_t tap = 0; tap < KEMAR_TAPS; tap++) {
            right[tap] = ears[2 * (heard * SPACING + tap) + path % 2];
        }
        const Impulse *impulse = taps_find(taps, path / 2, path % 2);
        assert_int_equal(impulse->length, KEMAR_TAPS);
        assert_below(error_db(impulse->taps, right, KEMAR_TAPS), -100);
    }
    taps_free(taps);
    free(ears);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(loudspeakers_stand_at_their_usual_angles),
                                       cmocka_unit_test(an_early_ear_makes_the_other_late),
                                       cmocka_unit_test(other_files_are_refused),
                                       cmocka_unit_test(a_real_head_sounds_as_in_sofalizer)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
