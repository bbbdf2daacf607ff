/* Each of CamillaDSP's linear filters. */
#include "tests/filters/loading.h"

enum { PROBES = 5, YAML_BYTES = 1024 };

static const size_t probes[PROBES] = {0, 1, 2, 7, 40};

typedef struct {
    const char *type;
    const char *parameters;
    double taps[PROBES];
} Known;

/* What the filters of CamillaDSP 4.1.3 make of an impulse at 48 kHz, at those frames. */
static const Known known[] = {
    {"Biquad",
     "type: Free, a1: -0.5, a2: 0.25, b0: 1, b1: 0.3, b2: -0.2",
     {1, 0.8, -0.05, 0.0125, 0}},
    {"Biquad",
     "type: Highpass, freq: 900, q: 0.8",
     {0.928338, -0.139048, -0.13021, -0.082319, 0.0075487}},
    {"Biquad",
     "type: Lowpass, freq: 3000, q: 1.5",
     {0.0337545, 0.122823, 0.20891, 0.0885088, 0.0018017}},
    {"Biquad",
     "type: HighpassFO, freq: 700",
     {0.956163, -0.083831, -0.0764811, -0.0483397, -0.0023402}},
    {"Biquad", "type: LowpassFO, freq: 2500", {0.141705, 0.24325, 0.17431, 0.0329364, 6e-07}},
    {"Biquad", "type: AllpassFO, freq: 1500", {-0.820679, 0.326486, 0.26794, 0.099748, 0.0001468}},
    {"Biquad",
     "type: Peaking, freq: 1000, gain: -5, q: 1.2",
     {0.970405, -0.0547149, -0.0459702, -0.0101569, -0.0009699}},
    {"Biquad",
     "type: Peaking, freq: 9000, gain: 6, bandwidth: 0.7",
     {1.16972, 0.107745, -0.213148, -0.0402946, -9.84e-05}},
    {"Biquad",
     "type: Lowshelf, freq: 1200, gain: 7, q: 0.9",
     {1.03775, 0.0794331, 0.0861399, 0.0909127, -0.0092601}},
    {"Biquad",
     "type: Lowshelf, freq: 2000, gain: -9, slope: 6",
     {0.883214, -0.191293, -0.122041, -0.0128982, 0}},
    {"Biquad",
     "type: LowshelfFO, freq: 1800, gain: 8",
     {1.10506, 0.195519, 0.168346, 0.0796658, 0.0005711}},
    {"Biquad",
     "type: Highshelf, freq: 1200, gain: 7, q: 0.9",
     {2.15729, -0.165127, -0.16643, -0.109927, -0.0025273}},
    {"Biquad",
     "type: Highshelf, freq: 2000, gain: -9, slope: 6",
     {0.40173, 0.0870098, 0.0743555, 0.0338873, 0.0001895}},
    {"Biquad",
     "type: HighshelfFO, freq: 1800, gain: 8",
     {2.27308, -0.402177, -0.275125, -0.0412192, -1e-07}},
    {"Biquad",
     "type: Notch, freq: 2200, q: 2",
     {0.933704, -0.118704, -0.0887384, 0.0524408, -0.0034819}},
    {"Biquad",
     "type: Notch, freq: 7000, bandwidth: 0.5",
     {0.862185, -0.144669, 0.0857815, -0.105127, -0.0001278}},
    {"Biquad",
     "type: Bandpass, freq: 2200, q: 2",
     {0.0662965, 0.118704, 0.0887384, -0.0524408, 0.0034819}},
    {"Biquad",
     "type: Bandpass, freq: 7000, bandwidth: 0.5",
     {0.137815, 0.144669, -0.0857815, 0.105127, 0.0001278}},
    {"Biquad",
     "type: Allpass, freq: 2200, q: 2",
     {0.867407, -0.237409, -0.177477, 0.104882, -0.0069638}},
    {"Biquad",
     "type: Allpass, freq: 7000, bandwidth: 0.5",
     {0.724369, -0.289338, 0.171563, -0.210253, -0.0002556}},
    {"Biquad",
     "type: GeneralNotch, freq_p: 2000, freq_z: 3000, q_p: 1.4, normalize_at_dc: false",
     {0.935392, -0.0742413, 0.027007, 0.234656, 0.0004108}},
    {"Biquad",
     "type: GeneralNotch, freq_p: 2000, freq_z: 3000, q_p: 1.4, normalize_at_dc: true",
     {0.409759, -0.0325222, 0.0118307, 0.102794, 0.00018}},
    {"Biquad",
     "type: LinkwitzTransform, freq_act: 5000, q_act: 1.2, freq_target: 2000, q_target: 0.6",
     {1.11995, 0.340408, 0.492791, 0.443113, -9.85e-05}},
    {"BiquadCombo",
     "type: ButterworthLowpass, freq: 6000, order: 5",
     {0.0032792, 0.0245102, 0.0842228, 0.101268, 6.3e-05}},
    {"BiquadCombo",
     "type: ButterworthHighpass, freq: 1000, order: 4",
     {0.842677, -0.288145, -0.237862, -0.0599943, -0.0152244}},
    {"BiquadCombo",
     "type: ButterworthHighpass, freq: 1000, order: 1",
     {0.938488, -0.115456, -0.101252, -0.0525224, -0.0006902}},
    {"BiquadCombo",
     "type: LinkwitzRileyLowpass, freq: 6000, order: 4",
     {0.0095318, 0.0561007, 0.148148, 0.0409364, 0}},
    {"BiquadCombo",
     "type: LinkwitzRileyHighpass, freq: 800, order: 6",
     {0.810961, -0.339541, -0.267535, -0.0366866, -0.0196583}},
    {"BiquadCombo",
     "type: LinkwitzRileyLowpass, freq: 3000, order: 2",
     {0.0275264, 0.0918378, 0.137965, 0.0693865, 7e-07}},
    {"BiquadCombo", "type: Tilt, gain: -6", {0.767914, 0.0876966, 0.0442573, 0.014177, 0.0027112}},
    {"BiquadCombo",
     "type: FivePointPeq, fls: 300, gls: 4, qls: 0.7, fp1: 800, gp1: -3, qp1: 2, fp2: 2000, gp2: "
     "5, qp2: 1, fp3: 5000, gp3: -4, qp3: 3, fhs: 9000, ghs: 2, qhs: 0.6",
     {1.1753, -0.0839762, 0.0406253, -0.0272422, 0.005848}},
    {"BiquadCombo",
     "type: GraphicEqualizer, gains: [3, 0, -4, 2, 5]",
     {1.36903, 0.129141, -0.373231, -0.0365348, 0.0067014}},
    {"BiquadCombo",
     "type: GraphicEqualizer, freq_min: 500, freq_max: 8000, gains: [3, 0, -4, 2, 5]",
     {1.11467, 0.1352, -0.0397015, 0.0755293, -0.0050738}},
    {"DiffEq", "a: [1.0, -0.9], b: [0.1, 0.2]", {0.1, 0.29, 0.261, 0.154118, 0.0047627}},
    {"DiffEq",
     "a: [2.0, -0.9, 0.5, -0.1], b: [0.1, 0.2, 0.3, -0.4, 0.5]",
     {0.1, 0.29, 0.511, 0.0061029, 0}},
    {"DiffEq", "a: [], b: [0.5, 0.25, 0.0, 1.0]", {0.5, 0.25, 0, 0, 0}},
    {"Delay", "delay: 0.15, unit: ms, subsample: false", {0, 0, 0, 1, 0}},
    {"Delay", "delay: 40, unit: us, subsample: false", {0, 0, 1, 0, 0}},
    {"Delay", "delay: 286, unit: mm, subsample: false", {0, 0, 0, 0, 1}},
    {"Delay", "delay: 6.5, unit: samples, subsample: false", {0, 0, 0, 1, 0}},
    {"Delay", "delay: 0.05, unit: samples, subsample: true", {1, 0, 0, 0, 0}},
    {"Delay",
     "delay: 0.6, unit: samples, subsample: true",
     {0.25, 0.9375, -0.234375, 0.0002289, 0}},
    {"Delay",
     "delay: 2.05, unit: samples, subsample: true",
     {0.0042502, -0.0326475, 0.998911, 1.2e-06, 0}},
    {"Delay", "delay: 0.05, unit: ms, subsample: true", {0, -0.0294118, 0.514706, 0.0610283, 0}},
    {"Delay", "delay: 7, unit: samples, subsample: true", {0, 0, 0, 1, 0}},
    {"Gain", "gain: -6", {0.501187}},
    {"Gain", "gain: 0.25, scale: linear, inverted: true, mute: false", {-0.25}},
    {"Conv", "type: Values, values: [0.5, -1, 2e-1], length: 9", {0.5, -1, 0.2}},
    {"Conv", "type: Dummy, length: 65536", {1}},
};

static Taps *load_one(const char *type, const char *parameters, const char *format)
{
    char yaml[YAML_BYTES];
    snprintf(yaml, sizeof yaml,
             "devices: {samplerate: 48000, capture: {channels: 1, format: %s}}\n"
             "filters: {f: {type: %s, parameters: {%s}}}\n"
             "pipeline: [{type: Filter, names: [f]}]\n",
             format, type, parameters);
    return must_load(scratch_text("one.yml", yaml), OPTIONS(.rate = 48000));
}

/* Ringing is cut off once what is left cannot move the gain by 0.004 dB. */
static void assert_known(const Known *filter, const char *format)
{
    Taps *taps = load_one(filter->type, filter->parameters, format);
    const Impulse *impulse = taps_find(taps, 0, 0);
    for (size_t probe = 0; probe < PROBES; probe++) {
        const bool kept = probes[probe] < impulse->length;
        const double tap = kept ? impulse->taps[probes[probe]] : 0;
        if (!(fabs(tap - filter->taps[probe]) < (kept ? 1e-5 : 5e-4))) {
            fail_msg("%s: tap %zu is %g, not %g", filter->parameters, probes[probe], tap,
                     filter->taps[probe]);
        }
    }
    taps_free(taps);
}

static void every_filter_is_camilladsps(void **state)
{
    (void)state;
    for (size_t index = 0; index < COUNT(known); index++) {
        assert_known(&known[index], "S32_LE");
    }
}

/* Up to version 3 a fraction f is (c + 1/z) / (1 + c/z), with c = 1 - f. */
static void older_versions_keep_their_fractional_delay(void **state)
{
    (void)state;
    assert_known(
        &(Known){"Delay", "delay: 1.5, unit: samples, subsample: true", {0, 0.5, 0.75, -0.0234375}},
        "S32LE");
    assert_known(&(Known){"Delay", "delay: 2, unit: samples, subsample: true", {0, 0, 1}}, "S32LE");
}

static void assert_conv(const char *parameters, const float *right, size_t length)
{
    Taps *taps = load_one("Conv", parameters, "S32_LE");
    assert_path(taps, 0, 0, right, length);
    assert_int_equal(last_report.warning_count, 0);
    taps_free(taps);
}

static void conv_reads_the_part_of_a_file_that_it_names(void **state)
{
    (void)state;
    write_wav("two.wav", 48000, 2, TAPS(1, 0.5F, 0.25F, -1));
    assert_conv("type: Wav, filename: two.wav", TAPS(1, 0.25F));
    assert_conv("type: Wav, filename: two.wav, channel: 1", TAPS(0.5F, -1));

    /* By itself, this file would count as a column of tap numbers. */
    scratch_text("sub/taps.txt", "title\n1\n2\n3\n4\n");
    assert_conv("type: Raw, filename: sub/taps.txt, skip_bytes_lines: 1", TAPS(1, 2, 3, 4));
    assert_conv("type: File, filename: 'SUB\\taps.txt', format: TEXT, skip_bytes_lines: 2, "
                "read_bytes_lines: 2",
                TAPS(2, 3));

    scratch_write("taps.raw", "abc\0\0\x40\0\0\0\xc0\0", 11);
    assert_conv("type: Raw, filename: taps.raw, format: S24LE, skip_bytes_lines: 3",
                TAPS(0.5F, -0.5F));
    assert_conv("type: Raw, filename: taps.raw, format: S24_4_RJ_LE, skip_bytes_lines: 3, "
                "read_bytes_lines: 7",
                TAPS(0.5F));
    assert_conv("type: Raw, filename: taps.raw, format: S16_LE, skip_bytes_lines: 4, "
                "read_bytes_lines: 6",
                TAPS(0.5F, 0, -0.5F));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_filter_is_camilladsps),
        cmocka_unit_test(older_versions_keep_their_fractional_delay),
        cmocka_unit_test(conv_reads_the_part_of_a_file_that_it_names)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
