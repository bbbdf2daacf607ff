/* Every real file under $FIRTREE_CORPUS loads to the right taps, or is refused for its reason. */
#include <ftw.h>

#include "tests/filters/gain.h"
#include "tests/filters/loading.h"

/* The figures come from ffmpeg's decoders and numpy: the sum of all squares, and the sum of
 * p h[n] cos(n) over the paths p = 1, 2 and so on, which also tells their order and timing. */
typedef struct {
    const char *name;
    const char *format; /* where the file cannot tell */
    uint32_t rate;
    uint32_t inputs;
    uint32_t outputs;
    size_t length;
    double energy;
    double signature;
} Known;

static const Known known[] = {
    {"conf/greathall/greathall.wav", NULL, 48000, 2, 2, 112561, 5.57938935, 1.77768688},
    {"conf/highpass/highpass_44.wav", NULL, 44100, 2, 2, 65536, 1.99043013, 2.99931936},
    {"conf/santalucia/santalucia.wav", NULL, 44100, 2, 2, 179593, 2186.5447, -6.92818112},
    {"conf/street/street2-L.wav", NULL, 48000, 1, 1, 18650, 6.30394747, 1.67331996},
    {"conf/street/street2-R.wav", NULL, 48000, 1, 1, 18650, 6.37191653, -1.75449746},
    {"ir/autoeq-minphase-44k.wav", NULL, 44100, 2, 2, 4500, 0.33662576, 1.24855628},
    {"ir/autoeq-minphase-48k.wav", NULL, 48000, 2, 2, 4800, 0.311437756, 1.20505102},
    {"ir/bandpass-linphase-48k.wav", NULL, 48000, 1, 1, 4096, 0.00374681617, 2.46287629e-09},
    {"ir/cab-80s-uk.wav", NULL, 44100, 2, 2, 3526, 17.9335583, 3.30596064},
    {"ir/cab-mesa-markv-44k.wav", NULL, 44100, 1, 1, 3312, 4.02159375, -0.681314537},
    {"ir/church-st-margaret-4ch.wav", NULL, 44100, 2, 2, 88200, 7.25954557, 2.69844222},
    {"ir/crossfeed-jamesdsp-4ch.wav", NULL, 48000, 2, 2, 256, 2.17564995, 3.62767317},
    {"ir/hall-huddersfield-stereo.wav", NULL, 44100, 2, 2, 147613, 3.53167817, -4.30491937},
    {"ir/hall-st-pauls-mono.wav", NULL, 44100, 1, 1, 132300, 1.24644695, -0.142312212},
    {"ir/hall-true-stereo-LL.flac", NULL, 48000, 1, 1, 116177, 0.068964864, 0.174438327},
    {"ir/hall-true-stereo-LR.flac", NULL, 48000, 1, 1, 116177, 0.0040414931, 0.0230794756},
    {"ir/hall-true-stereo-RL.flac", NULL, 48000, 1, 1, 116177, 0.00391533571, -0.0207436604},
    {"ir/hall-true-stereo-RR.flac", NULL, 48000, 1, 1, 116177, 0.0690930764, 0.21826269},
    {"ir/scipy-3ch-24bit.wav", NULL, 8000, 3, 3, 5, 4.99999905, -7.25637396},
    {"ir/scipy-float64-wavex.wav", NULL, 48000, 2, 2, 480, 312.257076, 1.29915235},
    {"ir/scipy-rf64.wav", NULL, 44100, 1, 1, 4410, 1095.94013, -0.0297743674},
    {"ir/scipy-rifx-float32.wav", NULL, 44100, 2, 2, 441, 286.867236, 0.711590135},
    {"ir/scipy-uint8.wav", NULL, 8000, 2, 2, 800, 388.289001, -6.24097274},
    {"ir/speaker-mackie.aif", NULL, 44100, 1, 1, 88200, 0.0194906349, 0.0835960721},
    {"coeffs/brutefir-xover-linphase-float32.pcm", NULL, 48000, 1, 1, 16384, 0.0783052734,
     -1.11787438e-09},
    {"coeffs/drc-room-44k-float32.pcm", NULL, 48000, 1, 1, 65536, 1.00000006, 0.85982795},
    {"coeffs/rephase-xover-float64.dbl", NULL, 48000, 1, 1, 4096, 0.00648697231, 3.70143282e-08},
    {"coeffs/camilladsp-float64.raw", "F64_LE", 48000, 1, 1, 5, 2.5, -2.41879102},
    {"coeffs/rephase-int16.raw", "S16_LE", 48000, 1, 1, 16384, 0.651300487, -0.073997698},
    {"coeffs/camilladsp-int24-in-32.raw", "S24_4_RJ_LE", 48000, 1, 1, 5, 2.5, -2.41879102},
    {"coeffs/camilladsp-int24-packed.raw", "S24_3_LE", 48000, 1, 1, 5, 2.5, -2.41879102},
    {"coeffs/camilladsp-filter.txt", NULL, 48000, 1, 1, 1024, 0.0437002504, -8.09499438e-05},
    {"coeffs/camilladsp-text-header.txt", NULL, 48000, 1, 1, 5, 2.5, -2.41879102},
    {"coeffs/rephase-crlf.txt", NULL, 48000, 1, 1, 16384, 0.723056949, 0.258247213},
    {"coeffs/rew-impulse-export.txt", NULL, 96000, 1, 1, 262144, 0.00114340769, 0.000320363656},
    {"conf/street/street.conf", NULL, 48000, 1, 2, 18650, 12.675864, -1.83567496},
    {"conf/greathall/greathall.conf", NULL, 48000, 1, 2, 112561, 0.223175574, 0.355537376},
    {"conf/highpass/filter-44100.conf", NULL, 44100, 2, 2, 65536, 0.602105115, 1.64962565},
    {"conf/santalucia/filter-44100.conf", NULL, 44100, 2, 2, 178693, 0.352275677, 1.24210556},
    {"conf/hilbert.conf", NULL, 48000, 1, 2, 16384, 1.99978632, -1.61955173},
};

static const char *const refused[][2] = {
    {"coeffs/minidsp-biquads.txt", "biquads"},
    {"conf/copy-64x64.conf", "cannot find \"/audio/reverbs/santalucia.wav\""},
};

static const char *corpus;

static void check_taps(const char *path, const Known *file)
{
    /* A raw format that is guessed must be the right one. */
    Taps *taps = file->format ? try_load(path, NULL) : NULL;
    if (file->format && !taps) {
        assert_int_equal(last_report.error_need, NEED_RAW_FORMAT);
    }
    taps = taps ? taps : must_load(path, OPTIONS(.format = file->format));
    double energy = 0;
    double signature = 0;
    for (size_t index = 0; index < taps->path_count; index++) {
        const Impulse impulse = taps->impulses[taps->paths[index].impulse];
        for (size_t tap = 0; tap < impulse.length; tap++) {
            energy += (double)impulse.taps[tap] * impulse.taps[tap];
            signature += (double)(index + 1) * impulse.taps[tap] * cos((double)tap);
        }
    }
    if (taps->rate != file->rate || taps->inputs != file->inputs ||
        taps->outputs != file->outputs || taps_length(taps) != file->length ||
        !(fabs(energy / file->energy - 1) < 1e-6) ||
        !(fabs(signature - file->signature) < 1e-6 * sqrt(energy))) {
        fail_msg("%s: %u Hz, %u by %u, %zu taps, %.9g, %.9g", path, taps->rate, taps->inputs,
                 taps->outputs, taps_length(taps), energy, signature);
    }
    Taps *other = must_load(path, OPTIONS(.format = file->format, .filter_rate = file->rate,
                                          .rate = file->rate == 44100 ? 48000 : 44100));
    assert_below(worst_gain_error(taps->impulses, taps->rate, other->impulses, other->rate), 0.1);
    taps_free(other);
    taps_free(taps);
}

static int check_file(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    if (kind != FTW_F || walk->level < 2) {
        return 0;
    }
    const char *name = path + strlen(corpus) + 1;
    for (size_t index = 0; index < COUNT(refused); index++) {
        if (strcmp(name, refused[index][0]) == 0) {
            assert_refused(path, NULL, 0, refused[index][1]);
            return 0;
        }
    }
    for (size_t index = 0; index < COUNT(known); index++) {
        if (strcmp(name, known[index].name) == 0) {
            check_taps(path, &known[index]);
            return 0;
        }
    }
    /* The curves of these are held to their descriptions in formats/eq/. */
    assert_memory_equal(name, "eq/", 3);
    Taps *taps = must_load(path, NULL);
    assert_int_equal(taps->rate_origin, RATE_DESIGNED);
    taps_free(taps);
    return 0;
}

static void every_file(void **state)
{
    (void)state;
    assert_int_equal(nftw(corpus, check_file, 8, 0), 0);
}

static const char *shared_room(void *context, const char *name)
{
    (void)name;
    return context;
}

static void sixty_four_copies_share_one_room(void **state)
{
    (void)state;
    char path[4096];
    char room[4096];
    snprintf(path, sizeof path, "%s/conf/copy-64x64.conf", corpus);
    snprintf(room, sizeof room, "%s/conf/santalucia/santalucia.wav", corpus);
    Taps *taps = must_load(path, OPTIONS(.map_include = shared_room, .map_context = room));
    assert_true(taps->inputs == 64 && taps->path_count == 64 && taps->impulse_count == 1);
    assert_int_equal(taps_find(taps, 63, 63)->length, 179593);
    taps_free(taps);
}

int main(void)
{
    char *given = getenv("FIRTREE_CORPUS");
    if (!given) {
        puts("skipped: FIRTREE_CORPUS is not set");
        return 77;
    }
    static char real[4096];
    corpus = realpath(given, real);
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_file),
                                       cmocka_unit_test(sixty_four_copies_share_one_room)};
    return corpus ? cmocka_run_group_tests(tests, NULL, NULL) : EXIT_FAILURE;
}
