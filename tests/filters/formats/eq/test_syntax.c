/* The traps of EQ text: what means the same, what is warned of, and what is refused. */
#include "filters/formats/eq/eq.h"
#include "tests/filters/formats/eq/checks.h"

#define BELL "Filter: ON PK Fc 1250 Hz Gain -3.5 dB Q 1.5\n"
#define REW                                                                                        \
    "Filter Settings file\r\n\r\nRoom EQ V5,01\r\nNotes: turn ON Fc\r\nEqualiser: Generic\r\n"
#define SLOPE "GraphicEQ: 100.5 3; 2000 -1.5\n"

/* Each pair gives the same taps. */
static const char *const alike[][2] = {
    {BELL, "\xEF\xBB\xBF" BELL},
    {BELL, "My headphones: 2nd try\n\n# Filter: ON HP Fc 9 Hz\n  " BELL "\n\n"},
    {BELL, "filter 12 : on pk fc 1250hz gain -3,5db q 1,5 # a comment"},
    {BELL, "FILTER\t1:\tON\tPK\tQ\t1.5\tGain\t\xE2\x88\x92"
           "3.5\tdB\tFc\t1.25\tkHz\r"},
    {BELL, REW "Filter  1: ON  PK  Fc 1.250 Hz  Gain -3,5 dB  Q 1,500\r\nFilter  2: ON  None\r\n"},
    {BELL, REW "Filter  1: ON  PEQ Fc 1,250 Hz  Gain -3.5 dB  Q 1.5\r\nFilter  2: OFF PK\r\n"},
    {BELL, REW "Filter  1: ON  Modal Fc 1\xA0"
               "250H z Gain -3.5 dB Q 1.5 T60 target 300 ms\r\n"},
    {BELL, "Device: all\nStage: post-mix\nChannel: all\n" BELL},
    {BELL, "Channel: r, l\n" BELL},
    {BELL, REW "Channel L, -3 dB\n" BELL},
    {"Filter: ON LSC Fc 90 Hz Gain 3 dB Q 1", "Filter: ON LSQ Fc 90 Hz Gain 3 dB Q 1"},
    {"Filter: ON HSC Fc 900 Hz Gain 3 dB Q 1", REW "Filter 1: ON HS Q Fc 900 Hz Gain 3 dB Q 1"},
    {"Filter: ON LPQ Fc 900 Hz Q 2", "Filter: ON LP Q 2 Fc 900 Hz"},
    {"Filter: ON LPQ Fc 900 Hz Q 2", "Filter: ON LP Q Fc 900 Hz Q 2"},
    {"Filter: ON LP Fc 900 Hz", "Filter: ON LP Fc 900 Hz Gain 9 dB Q 0"},
    {"Filter: ON NO Fc 900 Hz Q 30", "Filter: ON Notch Fc 900 Hz"},
    {"Filter: ON NO Fc 900 Hz Q 3", "Filter: ON Notch Q Fc 900 Hz Q 3"},
    {"Filter: ON AP Fc 900 Hz Q 3", "Filter: ON All pass Fc 900 Hz Q 3"},
    {"Filter: ON BP Fc 900 Hz BW Oct 1", "Filter: ON BP Fc 900 Hz BW Oct 1 Q 9"},
    {"Filter: ON LS Fc 90 Hz Gain 3 dB", "Filter: ON LSC Fc 90 Hz Gain 3 dB BW Oct 1"},
    {"Filter: ON HS 6dB Fc 900 Hz Gain 3 dB", "Filter: ON HS 6 dB Fc 900 Hz Gain 3 dB Q 2"},
    {"Delay: 24 samples", "Delay: 0,495 ms"},
    {"Copy: L=R R=L", "Copy: 1=2 2=1"},
    {"Copy: L=0.1*R R=0", "Copy: l = -20 dB * r r = 0.0"},
    {"Channel: R\n" BELL, "Copy: X=R\nChannel: x\n" BELL "Copy: R=X"},
    {SLOPE, "GraphicEQ: 2000 -1,5; 100,5 3;"},
    {SLOPE, "GraphicEQ: 100.5,3; 2000,-1.5"},
    {SLOPE, "100.5 3\n2000 -1.5"},
    {SLOPE, "2000,-1.5\r100.5,3\r"},
    {SLOPE, "A target\nsep=;\nFrequency (Hz);Gain (dB);\n100,5;3;\n;;\n2000;-1,5;\n"},
    {SLOPE, "\"frequency\",\"gain\"\n\"100,5\",\"3\"\n\"2000\",\"-1,5\"\n"},
    {SLOPE, "100,5\t3\n# a comment\n2000\t-1,5\n"},
    {SLOPE, "100.5 Hz 3 dB\n2 kHz -1.5 dB\n"},
    {SLOPE, "```csv\nHz,gain,note\n100.5,3,\"bass, 2\"\n2000,-1.5,\n```"},
    {SLOPE, "Hz\tgain\tnote\n100.5\t\t3\tmore bass\n2000\t\t-1.5\n"},
    {SLOPE, "dB,kHz\n3,0.1005\n-1.5,2\n"},
    {SLOPE, "frequency,raw,error,equalization,target\n100.5,9,,3,0\n2000,9,,-1.5,0\n"},
    {SLOPE, ",frequency,gain\n0,100.5,3\n1,2000,-1.5\n"},
    {"Channel: L\n" SLOPE "Channel: R\nGraphicEQ: 1 0", "Hz Left Right\n100.5 3 0\n2000 -1.5 0\n"},
};

static void spellings_give_the_same_taps_without_warnings(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(alike); i++) {
        Taps *plain = load_text(alike[i][0], STEREO(48000));
        Taps *other = load_text(alike[i][1], STEREO(48000));
        if (report.warning_count) {
            fail_msg("%s", report.warnings[0]);
        }
        assert_same_taps(plain, other);
        taps_free(plain);
        taps_free(other);
    }
}

static void utf16_gives_the_same_taps(void **state)
{
    (void)state;
    char wide[2 * sizeof BELL] = "\xFF\xFE";
    for (size_t i = 0; i < strlen(BELL); i++) {
        wide[2 + 2 * i] = BELL[i];
    }
    Taps *plain = load_text(BELL, STEREO(48000));
    Taps *other = load_file(scratch_write("wide.txt", wide, sizeof wide), STEREO(48000));
    assert_same_taps(plain, other);
    taps_free(plain);
    taps_free(other);
}

static void an_old_shelf_is_a_corner_and_is_warned_of(void **state)
{
    (void)state;
    Taps *centre = load_text("Filter: ON LSC Fc 123.39 Hz Gain 5.5 dB Q 0.7", STEREO(48000));
    assert_int_equal(report.warning_count, 0);
    Taps *corner = load_text("Filter: ON LS Fc 105 Hz Gain 5.5 dB Q 0.7", STEREO(48000));
    assert_true(warned_of("AutoEq files from before May 2023"));
    assert_below(cabs(path_at(corner, 0, 0, 120) - path_at(centre, 0, 0, 120)), 2e-4);
    taps_free(centre);
    taps_free(corner);
}

static void the_user_can_say_what_a_shelf_means(void **state)
{
    (void)state;
    const char *old = "Filter: ON HS Fc 9000 Hz Gain 5.5 dB Q 0.7";
    for (Shelves shelves = SHELVES_CORNER; shelves <= SHELVES_CENTRE; shelves++) {
        const char *same =
            shelves == SHELVES_CENTRE ? "Filter: ON HSC Fc 9000 Hz Gain 5.5 dB Q 0.7" : old;
        Taps *plain = load_text(same, (LoadOptions){0});
        Taps *told = load_text(old, (LoadOptions){.shelves = shelves});
        assert_int_equal(report.warning_count, 0);
        assert_same_taps(plain, told);
        taps_free(plain);
        taps_free(told);
    }
}

static void a_missing_colon_changes_nothing(void **state)
{
    (void)state;
    Taps *plain = load_text("Preamp: -3 dB\n" BELL, STEREO(48000));
    Taps *bare =
        load_text("Preamp -3 dB\nFilter 1 ON PK Fc 1250 Hz Gain -3.5 dB Q 1.5", STEREO(48000));
    assert_int_equal(report.warning_count, 1);
    assert_same_taps(plain, bare);
    taps_free(plain);
    taps_free(bare);
}

static const char *const warnings[][2] = {
    {"Preamp: -3 dB\nFilter: OFF PK", "no filters that are on, only a gain"},
    {"Preamp -3 dB\n" BELL, ":1: lines such as this one lack a colon"},
    {"Chanel: L\n" BELL, ":1: \"Chanel: L\" is not a known command"},
    {"Channel L\n" BELL, ":1: \"Channel L\" is not a known command"},
    {"Pre amp: -3 dB\n" BELL, ":1: \"Pre amp: -3 dB\" is not a known command"},
    {BELL "Band 2: 900 2 1", ":2: \"Band 2: 900 2 1\" is not a known command"},
    {BELL "900 2 1", ":2: \"900 2 1\" is not a known command"},
    {REW BELL "MultiConvolution: a.wav", ":7: \"MultiConvolution: a.wav\" is not a known"},
    {"Filter: ON LP Fc 1.250 Hz", ":1: Fc is taken as 1250 Hz"},
    {"Filter: ON LP Fc 900 Hz 24dB/oct", ":1: \"24dB/oct\" is not understood"},
    {"GraphicEQ: 200 1; 3000 0; 40", ":1: the last frequency has no gain"},
    {"Channel: L C\n" BELL, ":1: channel C is left out, as there are only 2"},
    {"Copy: L=L+LFE", ":1: channel LFE is left out"},
    {"Equaliser: DCX2496\n" BELL, ":1: these settings are for a particular equaliser"},
    {"* Freq(Hz) SPL(dB) Phase(degrees)\n200 1 90\n900 0 80", ":1: the phase column is ignored"},
    {"200 1 90\n900 0 80", ":1: the third column is taken to be phase"},
    {"20 l.5\n200 1\n900 0", ":1: \"20 l.5\" is taken as a title"},
    {"GraphicEQ: 1000 0; 1000 -20", "too sharp to follow at 1000 Hz"},
    {"Filter: ON PK Fc 20 Hz Gain 12 dB Q 5000", "still rings after"},
};

static void doubtful_files_load_with_a_warning(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(warnings); i++) {
        taps_free(load_text(warnings[i][0], STEREO(8000)));
        if (!warned_of(warnings[i][1])) {
            fail_msg("no \"%s\", but \"%s\"", warnings[i][1], report.warnings[0]);
        }
    }
}

static const char *const refusals[][2] = {
    {REW "Filter  1: ON  None\r\n", "eq.txt: this EQ has no filters"},
    {"Filter Settings file\n", "no filters"},
    {"Channel: L\n", "no filters"},
    {BELL "Filter 2: ON PK Fc 100 Hz Gain 3 dB", "eq.txt:2: PK needs a width"},
    {BELL "Filter 2: ON PK Fc 100 Hz Gain 3", ":2: cannot read \"Gain 3\""},
    {BELL "Filter 2: ON LSC Fc 100 Hz Gain 3 dB Q", ":2: cannot read \"Q\""},
    {BELL "Filter 2: ON LSC Fc 100 Hz", ":2: LSC needs a gain"},
    {BELL "Filter 2: ON PK Fc 10", ":2: cannot read \"Fc 10\""},
    {BELL "Filter 2: ON", ":2: \"\" does not start with a known type"},
    {BELL "Filter 2:", ":2: a filter starts with ON or OFF"},
    {BELL "Filter 2", ":2: \"Filter 2\" is no command"},
    {"Filter: ON XY Fc 100 Hz", "known type"},
    {"Filter: ON AP Fc 100 Hz", "needs a width"},
    {"Filter: ON LP Fc 0 Hz", "above 0"},
    {"Filter: ON LP Fc 100.000 Hz", "makes Fc 100000 Hz"},
    {"Filter: ON LP Fc 1,250.5 Hz", "cannot read"},
    {"Filter: ON LP Fc 100 Hz Q 1.2.3", "cannot read"},
    {"Filter: ON LP Fc 100 Hz Q -1", "negative"},
    {"Filter: ON LP Fc 100 Hz Q nan", "cannot read"},
    {"Filter: ON LSC 99 dB Fc 100 Hz Gain 20 dB", "no stable filter"},
    {"Filter: ON PK Fc 100 Hz Gain 999 dB Q 1", "at most 200 dB"},
    {"Filter: ON L-T Fc 50 Hz Q 1", "needs a target"},
    {"Filter: ON IIR Order 1 Coefficients 1 0 1 -1.1", "no stable filter"},
    {"Filter: ON IIR Order 3 Coefficients 1 0 0 0 1 0 0 -1.1", "no stable filter"},
    {"Filter: ON IIR Order 2 Coefficients 1 0 0 1 0", "takes 6 coefficients"},
    {"Delay: 3 ms\nPK Fc 100 Hz Gain 3 dB Q 1", ":2: \"PK Fc"},
    {BELL "- Filter 2: ON LP Fc 100 Hz", ":2: \"- Filter 2"},
    {BELL "Fliter: ON PK Fc 100 Hz Gain 3 dB Q 1", ":2: \"Fliter"},
    {"Preamp: loud", "takes one gain"},
    {"Preamp: 150 dB\nPreamp: 150 dB\n" BELL, "add up to more than 200 dB"},
    {BELL "VSTPlugin: Library a.dll", ":2: VSTPlugin would"},
    {BELL "LoudnessCorrection: State 1", ":2: LoudnessCorrection would"},
    {"Stage: capture\n" BELL, ":1: only the stages"},
    {"Delay: -1 ms", "not negative"},
    {"Delay: 5", "in ms or samples"},
    {"Delay: 1e9 ms", "limit of 16777216 taps"},
    {"Delay: 9000000 samples\nDelay: 9000000 samples", "limit of 16777216 taps"},
    {"Channel: Left\n" BELL, ":1: there is no channel \"Left\""},
    {"Channel:\n" BELL, ":1: Channel takes"},
    {"Copy: L=X", "no channel \"X\""},
    {"Copy: L=L+0.5", "adds a constant"},
    {"Copy: L=L-R", "joined by +"},
    {"Copy: L=0.5*", "a channel is missing"},
    {"Copy: L", "takes assignments"},
    {"Copy: L=0 R=0", "every channel silent"},
    {"GraphicEQ:", "takes pairs"},
    {"GraphicEQ: 20 1; 30; 40 2", "lacks a number"},
    {"GraphicEQ: 20 1; 30 x", "\"x\" is not a number"},
    {"GraphicEQ: -20 1", "from 0 Hz"},
    {"Include:", "missing"},
    {"SyntheticRoom: Decay 99 s Treble 1 s", "from 0.05 to 20 seconds"},
    {"frequency,raw\n", ":1: there are no rows"},
    {"frequency,raw\n20,1\n30,2\n40", ":4: this row has 1 of 2 columns"},
    {"frequency,raw\n20,1\n30,two\n", ":3: this row lacks a number"},
    {"frequency,raw\n20,n/a\n30,2\n40,1", ":2: this row lacks a number"},
    {"frequency,raw\n#N/A,1\n30,2\n40,1", ":2: \"#N/A,1\" is not a row"},
    {"frequency,raw\nabout 20,1\n30,2\n40,1", ":2: \"about 20,1\" is not a row"},
    {"frequency\n20\n30\n", ":1: cannot tell which column"},
    {"frequency,raw\n20,5,1,5\n300,5,2,5\n", ":2: this row has 4 of 2 columns"},
    {"20,5,1,5\n300,5,2,5\n", ":1: a table without a heading needs two columns"},
    {"frequency,raw,error,target\n20,1,2,3\n30,1,2,3\n", ":1: cannot tell which column"},
    {"frequency,equalization,x\n20,,3\n30,1,3\n", ":2: this row lacks"},
    {"Hz\traw\tequalization\ttarget\n20\t\t1\t2\n", ":2: empty cells between tabs"},
    {"Hz;dB\n100;0\n900;0\n500;3\n", ":4: the frequency is out of order"},
    {"Freq(Hz) SPL(dB)\n20 74\n900 76\n", ":2: the gains average 75 dB"},
};

static void faults_are_refused_with_line_and_cause(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT(refusals); i++) {
        const Taps *taps = try_file(scratch_text("eq.txt", refusals[i][0]), STEREO(48000));
        if (taps || !strstr(report.error, refusals[i][1]) || !strstr(report.error, "eq.txt:")) {
            fail_msg("no \"%s\", but \"%s\"", refusals[i][1], report.error);
        }
    }
}

static bool recognised(const char *content)
{
    Text text;
    assert_true(text_decode(&text, "", content, strlen(content), &report));
    const bool is_eq = eq_recognise(&text);
    text_free(&text);
    return is_eq;
}

static void taps_are_not_taken_for_a_table(void **state)
{
    (void)state;
    const char *const taps[] = {
        "0.5 0.25\n0.1 0.2\n",
        "100 200 300\n",
        "100\n200\n300\n",
        "100,5\n",
        "120 3\n-40 2\n900 1\n",
        "900 1\n100 2\n800 3\n0 0\n",
        "# sampling frequency 48000\n1 0\n0 1\n",
        "Frequency response flat\n1 0\n0 1\n",
        "Channel: left\nDelay: 3 ms\n1\n0.5\n",
        "Filter: low-pass\n1\n0.5\n",
    };
    for (size_t i = 0; i < COUNT(taps); i++) {
        if (recognised(taps[i])) {
            fail_msg("taken for an EQ: %s", taps[i]);
        }
    }
    char indexed[4096] = "";
    for (int n = 0; n < 300; n++) {
        snprintf(indexed + strlen(indexed), 12, "%d 0.5\n", n);
    }
    assert_false(recognised(indexed));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_give_the_same_taps_without_warnings),
        cmocka_unit_test(utf16_gives_the_same_taps),
        cmocka_unit_test(an_old_shelf_is_a_corner_and_is_warned_of),
        cmocka_unit_test(the_user_can_say_what_a_shelf_means),
        cmocka_unit_test(a_missing_colon_changes_nothing),
        cmocka_unit_test(doubtful_files_load_with_a_warning),
        cmocka_unit_test(faults_are_refused_with_line_and_cause),
        cmocka_unit_test(taps_are_not_taken_for_a_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
