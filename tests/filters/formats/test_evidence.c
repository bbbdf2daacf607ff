/* Telling taps from a curve from a list of filters, and finding their axis and their rate. */
#include "tests/filters/loading.h"

#define STEREO OPTIONS(.inputs = 2, .outputs = 2)

static void assert_only_warning(const char *text, const char *words)
{
    if (last_report.warning_count != (words != NULL) ||
        (words && !strstr(last_report.warnings[0], words))) {
        fail_msg("%s: %d warnings, \"%s\"", text, last_report.warning_count,
                 last_report.warnings[0]);
    }
}

static void assert_same(const char *text, const char *commands, const char *warning)
{
    Taps *right = must_load(scratch_text("right.txt", commands), STEREO);
    Taps *taps = must_load(scratch_text("table.csv", text), STEREO);
    assert_only_warning(text, warning);
    for (uint32_t side = 0; side < 2; side++) {
        const Impulse *wanted = taps_find(right, side, side);
        const Impulse *found = taps_find(taps, side, side);
        bool same = wanted->length == found->length;
        for (size_t tap = 0; same && tap < found->length; tap++) {
            same = wanted->taps[tap] == found->taps[tap];
        }
        if (!same) {
            fail_msg("%s is not %s", text, commands);
        }
    }
    taps_free(right);
    taps_free(taps);
}

static void curves_are_told_from_taps(void **state)
{
    (void)state;
    const char *bass = "GraphicEQ: 30 2; 60 1; 90 0";
    assert_same("30 2\n60 1\n90 0\n", bass, "taken as Hz and dB");
    assert_same("90;0\n60;1\n30;2\n", bass, "taken as Hz and dB");
    assert_same("| Hz | dB |\n|---|---|\n| 30 | 2 |\n| 60 | 1 |\n| 90 | 0 |\n", bass, NULL);
    assert_same("Frequenz;Pegel\n30;2\n60;1\n90;0\n", bass, NULL);
    assert_same("Band,Fc,Gain\n1,30,2\n2,60,1\n3,90,0\n", bass, "there is no Q");
    assert_same("frequency,raw\n30,2\n60,1\n90,0\n", bass, "if it is a measurement");
    assert_same("frequency,magnitude\n30,2\n60,1\n90,0\n", bass, "not to hold factors");
    assert_same("Channel: L\nHz dB\n30 2\n60 1\n90 0\n", bass, "has no effect");
    assert_same("Hz,Gain,Reso\n30,2,1\n60,1,1\n90,0,1\n", bass, "\"Reso\" is ignored");
    assert_same("Preamp: -3 dB\n300 2\n1k 0\n", "Preamp: -3 dB\nGraphicEQ: 300 2; 1000 0", NULL);
    assert_same("0,300,2\n1,600,1\n2,900,0\n", "GraphicEQ: 300 2; 600 1; 900 0", "counts the rows");
    assert_same("Frequency,dB\n0.1,-3\n16,-3\n", "GraphicEQ: 0.1 -3; 16 -3", "ends at 16 Hz");
    assert_same("900 2\n0.5 2\n", "GraphicEQ: 0.5 2; 900 2", "taken as Hz and dB");
    assert_same("[300, 2],\n[900, 0]\n", "GraphicEQ: 300 2; 900 0", NULL);
}

static void thousands_marks_are_settled_by_the_file(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "Hz,dB\n200,1\n900,2.5\n\"1,500\",0\n\"12,000\",-1\n",
        "Hz,dB\n200,1\n900,2.5\n1,500,0\n12,000,-1\n",
        "200\t1\n900\t2.5\n1,500\t0\n12,000.0\t-1\n",
        "200;1\n900;2,5\n1.500;0\n12.000,0;-1\n",
        "200;1\n900;2,5\n1 500;0\n12\u00a0000;-1\n",
        "200 1\n900 2.5\n1 500 0\n12 000 -1\n",
        "12'000;-1\n1'500;0\n900;2.5\n200;1\n",
        "200.000 1\n900.000 2.5\n1500.000 0\n12000.000 -1\n",
    };
    for (size_t index = 0; index < COUNT(texts); index++) {
        assert_same(texts[index], "GraphicEQ: 200 1; 900 2.5; 1500 0; 12000 -1", NULL);
    }
    assert_same("500;0\n1.000;3\n", "GraphicEQ: 500 0; 1000 3", "1.250 is taken as 1250 Hz");
    assert_same("kHz;dB\n1.000;0\n2.000;3\n", "GraphicEQ: 1000 0; 2000 3", NULL);
    assert_refused(scratch_text("bad.csv", "Hz;dB\n200;1\n900;2\n1.500;0\n2.000;x\n"), NULL, 5,
                   "lacks");
}

static void tables_of_filters_are_their_lines(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"Fc,Gain,Q\n250,-4,2\n1500,2.5,1\n"},
        {"Band,Q,Gain (dB),Freq (kHz),Notes\n1,2,-4,0.25,boom\n2,1,2.5,1.5,\n"},
        {"My EQ\n\nType;Frequency;Gain;Q\nPeaking EQ;250;-4;2\n;;;\nbell;1 500;2,5;1\n"},
        {"\"Filter\",\"Fc\",\"Gain\",\"Q\"\n\"PK\",\"250\",\"-4\",\"2\"\n\"PK\",\"1500\",\"2,5\","
         "\"1\"\n"},
        {"# Type Fc Gain Q\n1 PK 250 Hz -4 dB 2\n2 PK 1.5 kHz 2,5 dB 1\n"},
        {"| # | Type | Fc | Q | Gain |\n|--:|---|---|---|---|\n| 1 | Peaking | 250 Hz | 2 | -4 dB "
         "|\n"
         "| 2 | Peaking | 1500 Hz | 1 | +2.5 dB |\n"},
        {"Generic\nNumber\tEnabled\tControl\tType\tFrequency(Hz)\tGain(dB)\tQ\tBandwidth(Hz)\n"
         "1\tTrue\tAuto\tPK\t250.0\t-4.0\t2.00\t125\n2\tFalse\tAuto\tPK\t90\t9\t1\t90\n"
         "3\tTrue\tManual\tPK\t1500\t2.5\t\t1500\n4\tTrue\tAuto\tNone\t\n\n"
         "Compound_filters\nNumber\tEnabled\tControl\tType\n1\tTrue\tAuto\tNone\n"},
        {"Fc\t\tGain\tQ\n250\t\t-4\t2\n1500\t2.5\t\t1\n"},
        {"Fc;Gain;Q\n250;-4;2\n1.500;2,5;1\n", "1.250 is taken as 1250 Hz"},
        {"Fc,Gain,Q,Order\n250,-4,2,4\n1500,2.5,1,4\n", "\"Order\" is not understood"},
        {"PK,250,-4,2\nPK,1500,2.5,1\n", "taken as Fc, gain and Q"},
        {"1 ON PK 250 2 -4\n2 ON PK 1500 1 2.5\n3 OFF PK 90 1 1\n", "taken as Fc, Q and gain"},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        assert_same(
            cases[index][0],
            "Filter: ON PK Fc 250 Hz Gain -4 dB Q 2\nFilter: ON PK Fc 1500 Hz Gain 2.5 dB Q 1",
            cases[index][1]);
    }
    assert_same(
        "Preamp,-3\nChannel,Type,Fc,Gain,Q,BW (oct)\nLeft,Low shelf,300,3,0.7,\n"
        "R,HS_Q,4000,-2,0.5,\n,HP,100,,,\nboth,PK,900,1,,2\n",
        "Preamp: -3 dB\nChannel: L\nFilter: ON LSC Fc 300 Hz Gain 3 dB Q 0.7\nChannel: R\n"
        "Filter: ON HSC Fc 4000 Hz Gain -2 dB Q 0.5\nChannel: all\nFilter: ON HP Fc 100 Hz\n"
        "Filter: ON PK Fc 900 Hz Gain 1 dB BW Oct 2",
        NULL);
}

static void doubts_and_faults_are_refused_by_name(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        long line;
        const char *cause;
    } cases[] = {
        {"0.02 6\n1 0\n20 -3\n", 1, "could be taps, or the frequencies and gains"},
        {"1000 3\n100 -6\n5000 2\n400 1\n", 1, "could be taps, or the frequencies and gains"},
        {"250,-4,2\n1500,2.5,1\n", 1, "a list of filters, or a curve"},
        {"1,1500,2.5,1\n2,250,-4,2\n", 1, "a list of filters, or a curve"},
        {"0 1\n125 0.5\n250 0\n375 0\n", 1, "the time of taps, or the frequencies"},
        {"20 100 1000 9000\n3 1 0 -2\n", 1, "lies on its side"},
        {"20 3; 100 1; 1000 0\n", 1, "lies on its side"},
        {"0 1\n.3 0\n.6 0\n.9 0\n1.2 0\n1.5 0\n1.8 0\n2.1 0\n", 1, "a time at no usual rate"},
        {"time (s),h\n0,1.0\n0.5,0\n1,0\n", 2, "no sample rate"},
        {"time (ms),h\n0,1\n0.0208,0\n0.0417,0\n0.1042,0\n0.125,0\n", 2, "do not rise evenly"},
        {"Fs = 44100\nSample rate: 48 kHz\n1\n", 1, "could be 44100 Hz or 48000 Hz"},
        {"fs=44100\nt (ms),h\n0,1\n0.020833,0\n0.041667,0\n", 1, "could be 44100 Hz or 48000 Hz"},
        {"100 0.5\n101 0\n102 0\n103 0\n", 1, "could count taps"},
        {"time (ms),h\n0,\n0.0208,\n0.0417,\n0.0625,\n", 2, "no taps stand beside it"},
        {"time (ms),h\nca. 0,1\n0.0208,0\n0.0417,0\n", 2, "is not a row of numbers"},
        {"1000 -3\n", 1, "one point of a curve"},
        {"1,100,-6,2\n", 1, "or one filter"},
        {"6 20\n3 100\n0 1000\n", 1, "one of the later ones could hold frequencies"},
        {"-6,100,2\n3,1000,1\n", 1, "one of the later ones could hold frequencies"},
        {"Gain (dB)\n3\n2\n0\n", 2, "levels in dB"},
        {"Band,Gain\n1,3\n2,2\n3,0\n4,1\n", 2, "levels in dB"},
        {"Time (s),Level (dB)\n0,0\n0.0000208,-6\n0.0000417,-20\n", 2, "levels in dB"},
        {"Hz,Ohm,Phase\n20,6,10\n1000,8,20\n", 1, "\"Ohm\" does not hold gains"},
        {"Frequency,Group delay (ms)\n20,10\n1000,2\n", 1, "does not hold gains"},
        {"Frequency (rad/s),dB\n628,-6\n6280,0\n", 1, "is not in Hz"},
        {"- Filter: ON PK Fc 900 Hz Gain 3 dB Q 1\n", 1, "what stands before"},
        {"1. Filter: ON PK Fc 90 Hz Gain 3 dB Q 1\n2. Filter: ON LP Fc 900 Hz\n", 1,
         "what stands before"},
        {"Tilt,100,3,1\nPK,250,-4,2\n", 1, "no known type"},
        {"Type,Fc,Gain,Q\n**PK**,250,-4,2\nPK,90,1,1\n", 2, "not a known type"},
        {"PK,250,4,2\n", 1, "which number is the gain"},
        {"Type,Fc,Gain,Q\nPK,250,4,2\nTilt,900,1,1\n", 3, "\"Tilt\" is not a known type"},
        {"Type,Fc,Gain,Q\nPK,250,4,2\nPK,900,1\n", 3, "PK needs a width"},
        {"Fc,Gain,Q\n250,4,5,2\n", 2, "4 of 3 columns"},
        {"Fc,Gain,Q\n250,four,2\n", 2, "\"four\" is not a number"},
        {"On,Fc,Gain,Q\nmaybe,250,4,2\n", 2, "neither on nor off"},
        {"Fc,Gain,BW\n250,4,125\n", 2, "too many octaves"},
        {"Left\nFc,Gain,Q\n250,4,2\nRight\nFc,Gain,Q\n250,1,2\n", 5, "a second table"},
        {"[General]\nPreAmp=-1\n[Frequencies]\nFrequency1=50\n", 0, "a Peace preset"},
        {"{\"output\": {\"plugins_order\": []}}", 0, "an EasyEffects preset"},
        {"[{\"name\":\"a\",\"parametric\":true,\"bands\":[]}]", 0, "a Poweramp preset"},
        {"# EQ\ncontext.modules = [\n{ name = libpipewire-module-filter-chain }\n]", 0, "PipeWire"},
        {"SR_44100:1,0,0,0,0\nSR_48000:1,0,0,0,0\n", 0, "export the EQ as Equalizer APO text"},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        assert_refused(scratch_text("bad.txt", cases[index].text), NULL, cases[index].line,
                       cases[index].cause);
    }
}

static void the_user_settles_a_doubt(void **state)
{
    (void)state;
    const char *path = scratch_text("doubt.txt", "2 -6\n5 -6\n9 -6\n");
    assert_needs(path, NULL, 1, NEED_TABLE_KIND);
    Taps *taps = must_load(path, OPTIONS(.format = "text"));
    assert_path(taps, 0, 0, TAPS(2, 5, 9));
    taps_free(taps);
    taps = must_load(path, OPTIONS(.format = "eq"));
    assert_path(taps, 0, 0, TAPS((float)pow(10, -0.3)));
    taps_free(taps);
}

static void plain_taps_get_no_word(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "0 1\n1 0\n",
        "1 2\n3 4\n",
        "0 0.5\n0 0.25\n0 0\n1 0\n",
        "Converted from 44100 to 48000\n0.5 1\n0.5 0\n",
        "1.000 0.500\n0.500 0.250\n0.250 0.100\n",
        "left,right\n0,1.0\n1,0\n2,0\n3,0\n",
        "Time domain\n0.5 1\n-0.5 0\n0 0\n",
        "# type: low-pass, fc = 900 Hz, Q = 1\n0.5 1\n0.5 0\n",
        "Lowpass 1000 2000\n0.5 1\n0.5 0\n",
        "Cut-off 16 kHz, 0 dB FS = 32768\n0.5 1\n0.5 0\n",
    };
    for (size_t index = 0; index < COUNT(texts); index++) {
        Taps *taps = must_load(scratch_text("taps.txt", texts[index]), NULL);
        assert_only_warning(texts[index], NULL);
        assert_true(taps->file_channels == 2 && taps->rate_origin == RATE_ASSUMED);
        taps_free(taps);
    }
}

static void a_column_that_only_rises_is_a_stated_guess(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "0.000000 1\n0.125000 0\n0.250000 0\n0.375000 0\n",
        "0.1 1\n0.2 0\n0.3 0\n0.4 0\n",
        "0 0.5\n0.02 0.1\n0.04 0\n",
        "0 0.5\n0.00002 0\n",
        "0 0.5\n1 0.25\n",
        "0.02 3\n0.1 0\n1 0\n5 -2\n",
        "0.5 0\n0.1 0.02\n0 0.04\n0 0.06\n",
    };
    for (size_t index = 0; index < COUNT(texts); index++) {
        const char *path = scratch_text("taps.txt", texts[index]);
        Taps *taps = must_load(path, NULL);
        assert_true(taps->file_channels == 2);
        assert_warned("only rises");
        taps_free(taps);
        taps_free(must_load(path, OPTIONS(.format = "text")));
        assert_only_warning(texts[index], NULL);
    }
}

static void an_axis_is_found_in_few_rows_and_after_the_taps(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        uint32_t rate;
        const char *warning;
    } cases[] = {
        {"0 0.5\n0.0000226757 0.25\n", 44100, "in seconds"},
        {"0,0.5\n0.0104,0.25\n", 96000, "in milliseconds"},
        {"0 0.5\n20.833 0.25\n", 48000, "in microseconds"},
        {"; Sample Rate 96000\n; Channels 1\n 0 0.5\n 1.0416667e-05 0.25\n", 96000, "the time"},
        {"0.5 0\n0.25 0.0000227\n0 0.0000454\n0 0.0000680\n", 44100, "column 2 is taken"},
        {"0.5 1\n0.25 2\n0 3\n0 4\n", 48000, "column 2 only counts"},
        {"4\n0.5\n0.25\n0\n0\n", 48000, "their number"},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        Taps *taps = must_load(scratch_text("taps.txt", cases[index].text), NULL);
        assert_only_warning(cases[index].text, cases[index].warning);
        assert_int_equal(taps->rate, cases[index].rate);
        assert_int_equal(taps->file_channels, 1);
        assert_true(taps->impulses[0].taps[0] == 0.5F && taps->impulses[0].taps[1] == 0.25F);
        taps_free(taps);
    }
}

static void each_side_gets_the_column_that_names_it(void **state)
{
    (void)state;
    static const char *const texts[] = {"right,left\n0.25,0.5\n0,0.125\n",
                                        "n;R;L\n0;0.25;0.5\n1;0;0.125\n",
                                        "Left,Right\n0.5,0.25\n0.125,0\n"};
    for (size_t index = 0; index < COUNT(texts); index++) {
        Taps *taps = must_load(scratch_text("sides.csv", texts[index]), STEREO);
        assert_path(taps, 0, 0, TAPS(0.5F, 0.125F));
        assert_path(taps, 1, 1, TAPS(0.25F, 0));
        taps_free(taps);
    }
}

static void a_field_given_twice_keeps_its_first_value(void **state)
{
    (void)state;
    const char *bell = "Filter: ON PK Fc 900 Hz Gain 3 dB Q 1";
    assert_same("Filter: ON PK Fc 900 Hz Gain 3 dB Q 1 (was Gain 9 dB )", bell, "is ignored");
    assert_same("Filter 1: ON PK Fc 900 Hz Gain 3 dB Q 1 Filter 2: ON PK Fc 90 Hz Gain -6 dB Q 2",
                bell, "\"Filter 2");
}

enum { TIMED_ROWS = 5000 };

static const char *write_timed(const char *heading, const char *form, double step, int first,
                               int rows, int left_out)
{
    static char text[TIMED_ROWS * 48];
    char *end = stpcpy(text, heading);
    for (int row = 0; row < rows; row++) {
        if (row != left_out) {
            end += sprintf(end, form, (first + row) * step, row == 1 ? 0.5 : 0.0);
        }
    }
    return scratch_text("timed.csv", text);
}

static void time_gives_the_rate_in_any_unit(void **state)
{
    (void)state;
    static const struct {
        const char *heading;
        const char *form;
        double unit;
    } cases[] = {
        {"time (ms),amplitude\n", "%g,%g\n", 1e-3},
        {"t [\u00b5s]\th(t)\n", "%.0f\t%g\n", 1e-6},
        {"Time;Value\n", "%.3f;%g\n", 1e-3},
        {"", "%.6f %g\n", 1},
        {"", "%.5f %g\n", 1},
        {"x,y\n", "%.2e,%g\n", 1},
        {"", "%.4f,%g\n", 1e-3},
        {"", "%.2f %g\n", 1e-6},
    };
    static const uint32_t rates[] = {44100, 48000, 96000};
    for (size_t round = 0; round < 4 * COUNT(rates) * COUNT(cases); round++) {
        const uint32_t rate = rates[round / 4 % COUNT(rates)];
        const size_t index = round / 4 / COUNT(rates);
        const int rows = round % 2 ? TIMED_ROWS : 40;
        const char *path =
            write_timed(cases[index].heading, cases[index].form, 1 / (rate * cases[index].unit),
                        round & 2 ? -9 : 0, rows, -1);
        Taps *taps = must_load(path, NULL);
        if (taps->rate != rate || taps->file_channels != 1 || taps->impulses[0].taps[1] != 0.5F) {
            fail_msg("%s: %u Hz for %u, in round %zu", cases[index].form, taps->rate, rate, round);
        }
        assert_only_warning(cases[index].form, index < 2 ? NULL : "is taken as the time");
        taps_free(taps);
    }
    assert_refused(write_timed("", "%.8f %g\n", 1 / 48e3, 0, TIMED_ROWS, 4500), NULL, 4501,
                   "is a row missing");
    taps_free(must_load(write_timed("time (s),h\n", "%.3f,%.1f\n", 1 / 48e3, 0, 9, -1), NULL));
    assert_warned("too coarse");
    Taps *taps =
        must_load(scratch_text("both.csv", ",h,time (ms)\n0,0.5,0\n1,0.25,0.020833\n"), NULL);
    assert_true(taps->rate_origin == RATE_STATED && taps->file_channels == 1);
    assert_path(taps, 0, 0, TAPS(0.5F, 0.25F));
    taps_free(taps);
}

static void titles_give_the_rate(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"Sample Rate: 88200 Hz"},
        {"# fs=88.2k, 2 taps"},
        {"% Sampling frequency (Hz) = 88,200"},
        {"samplerate;88 200"},
        {"Sampled at 88.2 kHz"},
        {"#define SAMPLE_RATE 88200"},
        {"Made from 48 kHz. Fs: 88,2 kHz"},
        {"Sample period: 11.338 us"},
        {"Room, 88.2 kHz", "88200 Hz is taken as the file's sample rate"},
        {"88.2 kHz", "88200 Hz is taken as the file's sample rate"},
        {"room_88200", "88200 Hz is taken as the file's sample rate"},
        {"88200", "taken as their sample rate"},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        char text[128];
        snprintf(text, sizeof text, "%s\n0.5\n0.25\n", cases[index][0]);
        Taps *taps = must_load(scratch_text("rate.txt", text), NULL);
        assert_only_warning(text, cases[index][1]);
        assert_int_equal(taps->rate, 88200);
        assert_path(taps, 0, 0, TAPS(0.5F, 0.25F));
        taps_free(taps);
    }
    Taps *taps =
        must_load(scratch_text("b.txt", "Fs 88200\nb0 = 1,\n"), OPTIONS(.filter_rate = 44100));
    assert_warned("b.txt:1: this says 88200 Hz");
    assert_int_equal(taps->rate, 44100);
    taps_free(taps);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(curves_are_told_from_taps),
        cmocka_unit_test(thousands_marks_are_settled_by_the_file),
        cmocka_unit_test(tables_of_filters_are_their_lines),
        cmocka_unit_test(doubts_and_faults_are_refused_by_name),
        cmocka_unit_test(the_user_settles_a_doubt),
        cmocka_unit_test(plain_taps_get_no_word),
        cmocka_unit_test(a_column_that_only_rises_is_a_stated_guess),
        cmocka_unit_test(an_axis_is_found_in_few_rows_and_after_the_taps),
        cmocka_unit_test(each_side_gets_the_column_that_names_it),
        cmocka_unit_test(a_field_given_twice_keeps_its_first_value),
        cmocka_unit_test(time_gives_the_rate_in_any_unit),
        cmocka_unit_test(titles_give_the_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
