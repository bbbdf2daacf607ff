/* firtree plan, as a user runs it. */
#include "tests/cli/sound.h"
#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#include <firtree/firtree.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Runs `firtree plan --json` with some words, which may name `file` as $1, and holds its output to
 * a condition in jq's language. */
static void assert_json(const char *words, const char *file, const char *condition)
{
    const char *line = "json=$(eval \"\\\"\\$0\\\" plan --json $2\") && echo \"$json\" && "
                       "echo \"$json\" | jq -e \"$3\"";
    Process *process = SHELL(line, file, words, condition);
    if (process->status != 0) {
        fail_msg("plan %s: not %s in %s%s", words, condition, process->out, process->err);
    }
    process_free(process);
}

static void assert_says(Process *process, const char *const *texts)
{
    for (; *texts; texts++) {
        if (!strstr(process->out, *texts)) {
            fail_msg("no \"%s\" in:\n%s%s", *texts, process->out, process->err);
        }
    }
    process_expect(process, 0, NULL);
}

static const char *room_file(size_t length)
{
    float *taps = make_room(length, 1);
    const char *path = sound_write("room.wav", FLOAT_WAV, 1, taps, length);
    free(taps);
    return path;
}

static void the_plan_is_the_engines(void **state)
{
    (void)state;
    firtree_filter filter = FIRTREE_FILTER_INIT;
    filter.paths = &(firtree_path){.length = 96000};
    filter.path_count = 1;
    firtree_options options = FIRTREE_OPTIONS_INIT;
    options.period = 48;
    options.max_delay = 441;
    firtree_plan plan = FIRTREE_PLAN_INIT;
    assert_int_equal(firtree_make_plan(&filter, &options, &plan), FIRTREE_OK);
    char condition[512];
    snprintf(condition, sizeof condition,
             ".taps == 96000 and .max_delay == 441 and .delay == %u and .block == %u and "
             ".tree == \"%s\" and .head_taps == %u and (.stages | length) == %u and "
             "(.cost - %.6f | fabs) < 0.001",
             plan.delay, plan.block, plan.tree, plan.head_taps, plan.stage_count, plan.cost);
    assert_json("--taps 96000 --period 48 --rate 44100 --max-delay 10ms", "", condition);
    assert_json("\"$1\" --period 48 --max-delay 441", room_file(96000), condition);
    assert_json("--taps 100 --matrix 2x3", "", ".inputs == 2 and .outputs == 3");
}

static void delay_buys_cpu(void **state)
{
    (void)state;
    assert_json("--taps 96000", "",
                ".delay == 0 and .budgets[0] == {delay: 0, cost} and (.budgets | length) > 2 and "
                "(.budgets | map(.cost) | . == (unique | reverse))");
    assert_says(FIRTREE("plan", "--taps", "96000"), WORDS("spectral stage", "CPU saved"));
    assert_says(FIRTREE("plan", "--taps", "1"), WORDS("1 tap at", "Delay would save no CPU"));
}

static void the_tree_is_drawn(void **state)
{
    (void)state;
    assert_says(FIRTREE("plan", "--taps", "60", "--method", "tree", "--tree", "2xa8"),
                WORDS("tree 2xa8: 9 subfilters, block of 4",
                      "h: 60 taps, F(2,2) module 2, with 2 + 2 additions\n"
                      "|-- h0: 30 taps, as below\n"
                      "|-- h0+h1: 30 taps, as below\n"
                      "`-- h1: 30 taps, F(2,2) module a8, with 2 + 4 additions\n"
                      "    |-- h0: 15 taps, direct form\n"
                      "    |-- (h0+h1)/2: 15 taps, direct form\n"
                      "    `-- (h0-h1)/2: 15 taps, direct form\n"));
}

static void criteria_give_the_papers_rows(void **state)
{
    (void)state;
    assert_json("--taps 60 --criterion mults", "", ".total == 648 and .additions == 2280");
    assert_json("--taps 60 --criterion ops", "", ".total == 2784 and .block == 30");
    assert_json("--taps 60 --criterion macs", "", ".total == 2064 and .tree == \"5x2\"");
    assert_json("--taps 18 --criterion macs --tree 2", "", ".total == 279 and .padded == null");
    assert_json("--taps 1024 --criterion macs --max-delay 7", "", ".block == 8 and .delay == 7");
    assert_json("--taps 1024 --criterion macs --max-delay 0", "", ".total == 1024 * 1024");
    assert_json("--taps 127 --criterion macs", "", ".block == 1 and .padded.per_output < 57");
    assert_says(FIRTREE("plan", "--taps", "64", "--criterion", "macs"),
                WORDS("2x2x2: 27 subfilters of 8 taps", "2336 multiply-accumulates", "36.50"));
}

static void the_bits_report_agrees_with_its_simulation(void **state)
{
    (void)state;
    const char *room = room_file(200);
    assert_json(
        "\"$1\" --bits 12 --tree 2x2", room,
        ".subfilters == 9 and (.paths[0] | "
        "(.rounded_taps | .shift_invariant and .aliasing_db == null and "
        "  .simulated.aliasing_db == null and (.error_db - .simulated.error_db | fabs) < 1) "
        "and (.rounded_subfilters | (.shift_invariant | not) and "
        "  (.aliasing_db - .simulated.aliasing_db | fabs) < 1 and "
        "  .distributed_arithmetic.entries == 9 * 13 * 16 and "
        "  .distributed_arithmetic.input_bits == 18))");
    assert_json("\"$1\" --bits 12", room, ".tree == \"2x2x2\"");
    assert_json("\"$1\" --bits 12 --max-delay 0", room, ".tree == \"\"");
    assert_says(FIRTREE("plan", room, "--bits", "8", "--tree", "lm3a"),
                WORDS("5 subfilters in words of 8 bits", "none", "Look-up tables"));
}

/* Steps of 1/16: the errors are -0.3 and -0.4 of one by the first scheme, which add up at 0 Hz. */
static const char *example_file(void)
{
    return sound_write("example.wav", FLOAT_WAV, 1, (const float[]){2.3F / 16, 7.4F / 16}, 2);
}

static void the_papers_example_is_exported(void **state)
{
    (void)state;
    assert_json("\"$1\" --bits 5 --tree a1", example_file(),
                ".paths[0].rounded_taps.peak_response_error_db - 20 * (0.7 / 16 | log10) | "
                "fabs < 0.05");
    assert_json("\"$1\" --bits 5 --tree a1 --export -", example_file(),
                ".levels == [{size: 2, leaves: 3, pre: [[0, 1, 0], [0, 1, 1], [0, 0, 1]], "
                "  post: [[1, 0, 0], [-1, 1, -1]], post_delayed: [[0, 0, 1], [0, 0, 0]]}] and "
                ".paths == [{input: 1, output: 1, "
                "  rounded_taps: {shift: 4, divisor: 1, words: [[2], [9], [7]]}, "
                "  rounded_subfilters: {shift: 4, divisor: 1, words: [[2], [10], [7]]}}]");
}

/* What a reader of the exported header would write, for one level and one tap a subfilter. */
static const char port[] =
    "#include \"fir.h\"\n"
    "#include <stdio.h>\n"
    "int main(void) {\n"
    "    enum { N = fir_level0_size, LEAVES = fir_level0_leaves };\n"
    "    int x[4 * N] = {[N + 1] = 1}, before[LEAVES] = {0};\n"
    "    for (int *block = x + N; block < x + 3 * N; block += N) {\n"
    "        int y[N] = {0};\n"
    "        for (int i = 0; i < LEAVES; i++) {\n"
    "            int a = 0;\n"
    "            for (int j = 0; j < 2 * N - 1; j++) a += fir_level0_pre[i][j] * block[j - N + "
    "1];\n"
    "            int m = a * fir_in1_out1_rounded_taps_words[i][0];\n"
    "            for (int k = 0; k < N; k++)\n"
    "                y[k] += fir_level0_post[k][i] * m + fir_level0_post_delayed[k][i] * "
    "before[i];\n"
    "            before[i] = m;\n"
    "        }\n"
    "        for (int k = 0; k < N; k++) printf(\"%g \", (double)y[k] /\n"
    "            fir_in1_out1_rounded_taps_divisor / (1 << fir_in1_out1_rounded_taps_shift));\n"
    "    }\n"
    "}\n";

static void a_port_of_the_exported_header_gives_the_filter(void **state)
{
    (void)state;
    const char *filter =
        sound_write("three.wav", FLOAT_WAV, 1, (const float[]){0.5F, -0.25F, 0.125F}, 3);
    const char *source = scratch_text("port.c", port);
    static const char *const trees[] = {"lm3a", "lm3s", "a6", "tr3"};
    for (size_t i = 0; i < sizeof trees / sizeof trees[0]; i++) {
        process_expect(FIRTREE("plan", filter, "--bits", "10", "--tree", trees[i], "--export",
                               scratch_path("fir.h")),
                       0, NULL);
        assert_says(
            SHELL("cc -Wall -Werror \"$1\" -o \"$2\" && \"$2\"", source, scratch_path("port")),
            WORDS("0 0.5 -0.25 0.125 0 0 "));
    }
}

static void cyclic_convolutions_are_counted(void **state)
{
    (void)state;
    assert_json(
        "--taps 60 --cyclic", "",
        ".cyclic and .criterion == \"mults\" and .tree == \"c4xc3xc5\" and .total == 200 and "
        ".multiplications == 200 and .padded == null and (has(\"delay\") | not)");
    assert_json("--taps 60 --cyclic --criterion ops", "", ".total == 1320");
    assert_json("--taps 60 --cyclic --tree c5xc4", "", ".total == 450 and .subfilter_taps == 3");
    assert_json("--taps 11 --cyclic", "", ".total == 121 and .padded.total == 56");
    assert_json("--taps 2 --cyclic --export -", "",
                ".tree == \"c2\" and (.levels[0] | .divisor == 2 and .pre == [[1, 1], [1, -1]] and "
                ".split == [[1, 1], [-1, 1]] and .post == [[1, -1], [1, 1]])");
    assert_says(FIRTREE("plan", "--taps", "22", "--cyclic"),
                WORDS("c2: 2 subfilters of 11 taps", "short transform c2, with 2 + 2 additions",
                      "242 multiplications for 22 outputs", "Padded to 48 points"));
}

/* The equations of the exported header, for two levels. */
static const char cyclic_port[] =
    "#include \"cyclic.h\"\n"
    "#include <stdio.h>\n"
    "#define LEVEL(L, NEXT) static void run##L(int P, const double *x, const double *h, double *y) "
    "{ \\\n"
    "    int N = cyclic_level##L##_size, Q = P / N; \\\n"
    "    for (int n = 0; n < P; n++) y[n] = 0; \\\n"
    "    for (int i = 0; i < cyclic_level##L##_leaves; i++) { \\\n"
    "        double a[99] = {0}, b[99] = {0}, m[99]; \\\n"
    "        for (int n = 0; n < P; n++) { \\\n"
    "            int p = cyclic_level##L##_coprime ? n % Q : n / N; \\\n"
    "            a[p] += cyclic_level##L##_pre[i][n % N] * x[n]; \\\n"
    "            a[(p + 1) % Q] += cyclic_level##L##_pre_delayed[i][n % N] * x[n]; \\\n"
    "            b[p] += cyclic_level##L##_split[i][n % N] * h[n]; \\\n"
    "        } \\\n"
    "        NEXT(Q, a, b, m); \\\n"
    "        for (int n = 0; n < P; n++) { \\\n"
    "            int p = cyclic_level##L##_coprime ? n % Q : n / N; \\\n"
    "            y[n] += cyclic_level##L##_post[n % N][i] * m[p]; \\\n"
    "            y[n] += cyclic_level##L##_post_delayed[n % N][i] * m[(p + Q - 1) % Q]; \\\n"
    "        } \\\n"
    "    } \\\n"
    "    for (int n = 0; n < P; n++) y[n] /= cyclic_level##L##_divisor; \\\n"
    "}\n"
    "static void direct(int P, const double *x, const double *h, double *y) {\n"
    "    for (int n = 0; n < P; n++) y[n] = 0;\n"
    "    for (int i = 0; i < P * P; i++) y[(i / P + i % P) % P] += x[i / P] * h[i % P];\n"
    "}\n"
    "LEVEL(1, direct) LEVEL(0, run1)\n"
    "int main(void) {\n"
    "    double x[99], h[99], y[99], right[99];\n"
    "    for (int n = 0; n < 99; n++) x[n] = n * n % 101, h[n] = n * n * n % 103;\n"
    "    run0(cyclic_taps, x, h, y);\n"
    "    direct(cyclic_taps, x, h, right);\n"
    "    int same = 0;\n"
    "    for (int n = 0; n < cyclic_taps; n++) same += y[n] == right[n];\n"
    "    printf(\"%d are exact\", same);\n"
    "}\n";

static void a_port_of_a_cyclic_header_is_exact(void **state)
{
    (void)state;
    const char *source = scratch_text("cyclic.c", cyclic_port);
    static const char *const cases[][2] = {{"63", "c7xc9"}, {"80", "2xc8"}, {"60", "c4xf5"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        process_expect(FIRTREE("plan", "--cyclic", "--taps", cases[i][0], "--tree", cases[i][1],
                               "--export", scratch_path("cyclic.h")),
                       0, NULL);
        assert_says(
            SHELL("cc -Wall -Werror \"$1\" -o \"$2\" && \"$2\"", source, scratch_path("port")),
            WORDS(cases[i][0]));
    }
}

static void wrong_usage_is_explained(void **state)
{
    (void)state;
    const char *file = example_file();
    process_expect(FIRTREE("plan"), 2, "--taps");
    process_expect(FIRTREE("plan", file, "--taps", "4"), 2, "not both");
    process_expect(FIRTREE("plan", "--taps", "0"), 2, "--taps");
    process_expect(FIRTREE("plan", "--taps", "16777217"), 2, "16777216");
    process_expect(FIRTREE("plan", "--taps", "9", "--trim"), 2, "FILTER");
    process_expect(FIRTREE("plan", "--taps", "9", "--tree", "4"), 2, "--tree");
    process_expect(FIRTREE("plan", "--taps", "9", "--tree", "2x", "--dot"), 2, "--tree");
    process_expect(FIRTREE("plan", "--taps", "9", "--dot", "--json"), 2, "--dot");
    process_expect(FIRTREE("plan", "--taps", "9", "--bits", "8"), 2, "FILTER");
    process_expect(FIRTREE("plan", file, "--bits", "1"), 2, "--bits");
    process_expect(FIRTREE("plan", file, "--export", "x.h"), 2, "--bits");
    process_expect(FIRTREE("plan", file, "--criterion", "ops", "--tree", "3", "--max-delay", "1"),
                   2, "--max-delay");
    process_expect(FIRTREE("plan", file, "--cyclic"), 2, "--cyclic needs --taps");
    process_expect(FIRTREE("plan", "--taps", "8", "--tree", "c8", "--dot"), 2, "--tree");
    process_expect(FIRTREE("plan", "--taps", "6", "--cyclic", "--tree", "c6"), 2, "c7, c8 or c9");
    process_expect(FIRTREE("plan", "--taps", "8", "--cyclic", "--tree", "c3"), 2, "no multiple");
    process_expect(FIRTREE("plan", "--taps", "8", "--cyclic", "--tree", "c4"), 2,
                   "shares a factor");
    process_expect(FIRTREE("plan", "--taps", "8", "--cyclic", "--max-delay", "1"), 0, "no effect");
}

static void failures_are_explained(void **state)
{
    (void)state;
    process_expect(FIRTREE("plan", scratch_path("absent.wav")), 1, "absent.wav");
    process_expect(FIRTREE("plan", room_file(65537), "--bits", "8"), 1, "65536");
    process_expect(FIRTREE("plan", example_file(), "--bits", "8", "--tree", "5x5x5x2"), 1, "128");
    process_expect(FIRTREE("plan", example_file(), "--bits", "8", "--export", scratch_folder()), 1,
                   scratch_folder());
    process_expect(FIRTREE("plan", "--taps", "65536", "--criterion", "mults", "--dot"), 1,
                   "too large");
    process_expect(FIRTREE("plan", "--taps", "48000", "--cyclic", "--dot"), 1, "too large");
    process_expect(FIRTREE("plan", "--taps", "6", "--cyclic", "--export", scratch_folder()), 1,
                   scratch_folder());
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plan_is_the_engines),
        cmocka_unit_test(delay_buys_cpu),
        cmocka_unit_test(the_tree_is_drawn),
        cmocka_unit_test(criteria_give_the_papers_rows),
        cmocka_unit_test(the_bits_report_agrees_with_its_simulation),
        cmocka_unit_test(the_papers_example_is_exported),
        cmocka_unit_test(a_port_of_the_exported_header_gives_the_filter),
        cmocka_unit_test(cyclic_convolutions_are_counted),
        cmocka_unit_test(a_port_of_a_cyclic_header_is_exact),
        cmocka_unit_test(wrong_usage_is_explained),
        cmocka_unit_test(failures_are_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
