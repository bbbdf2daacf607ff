/* Runs the graph that `firtree plan --dot` prints, from its labels alone: it must convolve. */
#include "modules/catalogue.h"
#include "modules/module.h"
#include "tests/cli/sound.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TAPS = 60, FRAMES = 180, MAX_NODES = 4096, MAX_LEVELS = 4, NAME = 32 };

typedef struct {
    char name[NAME];
    double samples[FRAMES];
    double taps[TAPS]; /* a box's; one unit tap for any other node */
    size_t arrows;     /* into it so far */
} Node;

typedef struct {
    Node nodes[MAX_NODES];
    size_t count;
    double taps[MAX_LEVELS + 1][TAPS]; /* of each cluster that is open, after the whole filter's */
    int sizes[MAX_LEVELS + 1];
    size_t depth;

    long points[MAX_LEVELS + 2]; /* of a cyclic convolution, as each cluster is given it */
    bool coprime[MAX_LEVELS + 1];
    long multiplications;
    long additions;
} Graph;

static Node *node_named(Graph *graph, const char *name)
{
    for (size_t i = 0; i < graph->count; i++) {
        if (strcmp(graph->nodes[i].name, name) == 0) {
            return &graph->nodes[i];
        }
    }
    assert_true(graph->count < MAX_NODES);
    Node *node = &graph->nodes[graph->count++];
    snprintf(node->name, NAME, "%s", name);
    node->taps[0] = 1;
    return node;
}

/* Reads a formula such as "(h0-2h1)/3" in the phases of the innermost open cluster. */
static void formula_apply(const Graph *graph, char *text, double *taps)
{
    const int size = graph->depth ? graph->sizes[graph->depth] : 1;
    const char *slash = strchr(text, '/');
    const double divisor = slash ? strtod(slash + 1, NULL) : 1;
    memset(taps, 0, TAPS * sizeof *taps);
    for (text += *text == '('; strchr("+-h123456789", *text);) {
        const double sign = *text == '-' ? -1 : 1;
        text += *text == '-' || *text == '+';
        const double weight = *text == 'h' ? 1 : (double)strtol(text, &text, 10);
        const long phase = strtol(text + 1, &text, 10);
        for (long tap = phase; tap < TAPS; tap += size) {
            const long place =
                graph->coprime[graph->depth] ? tap % graph->points[graph->depth + 1] : tap / size;
            taps[place] += sign * weight / divisor * graph->taps[graph->depth][tap];
        }
    }
}

static void branch_run(Graph *graph, const Node *from, Node *to, char *label)
{
    const bool down = strncmp(label, "↓", strlen("↓")) == 0;
    const bool up = strncmp(label, "↑", strlen("↑")) == 0;
    const long size = down || up ? strtol(label + strlen("↓"), &label, 10) : 1;
    const long phase = down || up ? strtol(label + 1, &label, 10) : 0;
    const long written = strtol(label, NULL, 10);
    const long delay = strstr(label, "z⁻¹") != NULL;
    if (down) {
        graph->sizes[graph->depth] = (int)size;
    }
    for (long n = delay; n < FRAMES / size; n++) {
        const long source = down ? n * size + phase : n - delay;
        for (long k = 0; k < TAPS && k <= source; k++) {
            to->samples[up ? n * size + phase : n] +=
                (double)(written ? written : 1) * from->taps[k] * from->samples[source - k];
        }
    }
}

static void cyclic_branch_run(Graph *graph, const Node *from, Node *to, char *label)
{
    const size_t depth = graph->depth;
    const bool down = strncmp(label, "↓", strlen("↓")) == 0;
    if (down || strncmp(label, "↑", strlen("↑")) == 0) {
        const long first = strtol(label + strlen("↓"), &label, 10);
        const bool coprime = strstr(label, "mod") != NULL;
        const long second = strtol(label + strlen(coprime ? " mod" : ":"), NULL, 10);
        const long size = coprime ? second : first;
        graph->sizes[depth] = (int)size;
        graph->coprime[depth] = coprime;
        graph->points[depth + 1] = graph->points[depth] / size;
        for (long n = coprime ? first : second; n < graph->points[depth]; n += size) {
            const long place = coprime ? n % graph->points[depth + 1] : n / size;
            to->samples[down ? place : n] = from->samples[down ? n : place];
        }
        return;
    }
    const long points = graph->points[depth + 1];
    const long written = strtol(label, NULL, 10);
    const long delay = strstr(label, "z⁻¹") != NULL;
    graph->additions += to->arrows++ ? points : 0;
    for (long n = 0; n < points; n++) {
        to->samples[(n + delay) % points] += (double)(written ? written : 1) * from->samples[n];
    }
}

static void cyclic_box_run(Graph *graph, Node *box)
{
    const long points = graph->points[graph->depth + 1];
    const Node in = *box;
    memset(box->samples, 0, sizeof box->samples);
    for (long i = 0; i < points * points; i++) {
        box->samples[(i / points + i % points) % points] +=
            in.taps[i / points] * in.samples[i % points];
        graph->multiplications++;
        graph->additions += i >= points;
    }
}

static void line_run(Graph *graph, char *line)
{
    char from[NAME];
    char to[NAME];
    char *quote = strchr(line, '"');
    char *label = quote ? quote + 1 : line + strlen(line);
    if (sscanf(line, "%31s -> %31s", from, to) == 2) {
        (graph->points[0] ? cyclic_branch_run : branch_run)(graph, node_named(graph, from),
                                                            node_named(graph, to), label);
    } else if (strstr(line, "shape=box")) {
        formula_apply(graph, label, node_named(graph, from)->taps);
        if (graph->points[0]) {
            cyclic_box_run(graph, node_named(graph, from));
        }
    } else if (strncmp(line, "label=", strlen("label=")) == 0) {
        formula_apply(graph, label, graph->taps[graph->depth + 1]);
        graph->depth++;
    } else if (line[0] == '}' && graph->depth > 0) {
        graph->depth--;
    }
}

static void check_graph(const char *tree)
{
    float *x = make_noise(FRAMES, 1);
    float *h = make_noise(TAPS, 2);
    Graph *graph = must_calloc(1, sizeof *graph);
    for (size_t i = 0; i < FRAMES; i++) {
        node_named(graph, "x")->samples[i] = x[i];
        graph->taps[0][i % TAPS] = h[i % TAPS];
    }
    Process *process = FIRTREE("plan", "--taps", "60", "--tree", tree, "--dot");
    for (char *rest = process->out, *line; (line = strsep(&rest, "\n"));) {
        line_run(graph, line);
    }
    process_expect(process, 0, NULL);
    double right[FRAMES] = {0};
    reference_convolve(x, FRAMES, h, TAPS, 0, right, FRAMES);
    for (size_t i = 0; i < FRAMES; i++) {
        const double got = node_named(graph, "y")->samples[i];
        if (!(fabs(got - right[i]) < 1e-12)) {
            fail_msg("%s gives %g at frame %zu, not %g", tree, got, i, right[i]);
        }
    }
    free(graph);
    free(x);
    free(h);
}

static void every_graph_convolves(void **state)
{
    (void)state;
    for (size_t i = 0; ft_module_name(i); i++) {
        check_graph(ft_module_name(i));
    }
    check_graph("1");
    check_graph("5x2");
    check_graph("a1xlm3sxa9t");
}

static void check_cyclic_graph(const char *taps, const char *choice)
{
    const long points = strtol(taps, NULL, 10);
    float *x = make_noise(TAPS, 1);
    float *h = make_noise(TAPS, 2);
    Graph *graph = must_calloc(1, sizeof *graph);
    graph->points[0] = graph->points[1] = points;
    for (long i = 0; i < points; i++) {
        node_named(graph, "x")->samples[i] = x[i];
        graph->taps[0][i] = h[i];
    }
    Process *process = FIRTREE("plan", "--taps", taps, "--cyclic", choice, "--dot");
    for (char *rest = process->out, *line; (line = strsep(&rest, "\n"));) {
        line_run(graph, line);
    }
    process_expect(process, 0, NULL);
    for (long n = 0; n < points; n++) {
        double right = 0;
        for (long k = 0; k < points; k++) {
            right += (double)h[k] * x[(n + points - k) % points];
        }
        assert_below(fabs(node_named(graph, "y")->samples[n] - right), 1e-12);
    }
    char condition[96];
    snprintf(condition, sizeof condition, ".multiplications == %ld and .additions == %ld",
             graph->multiplications, graph->additions);
    process_expect(
        SHELL("\"$0\" plan --taps $1 --cyclic $2 --json | jq -e \"$3\"", taps, choice, condition),
        0, NULL);
    free(graph);
    free(x);
    free(h);
}

static void cyclic_graphs_convolve_in_the_operations_counted(void **state)
{
    (void)state;
    static const char *const lengths[] = {"11", "22", "48", "50", "54", "56", "60"};
    for (size_t i = 0; i < sizeof lengths / sizeof lengths[0]; i++) {
        check_cyclic_graph(lengths[i], "--criterion=mults");
    }
    check_cyclic_graph("54", "--criterion=macs");
    check_cyclic_graph("60", "--tree=c5x2xtr3");
}

static void graphviz_draws_it(void **state)
{
    (void)state;
    Process *probe = process_run(WORDS("dot", "-V"), NULL, COMMAND_SECONDS);
    const bool installed = probe->status == 0;
    process_free(probe);
    if (!installed) {
        skip();
    }
    Process *process = SHELL("\"$0\" plan --taps 12 --criterion \"$1\" --dot | dot -Tsvg", "ops");
    assert_non_null(strstr(process->out, "h0+h1+h2"));
    assert_int_equal(process->status, 0);
    process_free(process);
    process = SHELL("\"$0\" plan --taps \"$1\" --cyclic --dot | dot -Tsvg", "6");
    assert_non_null(strstr(process->out, "2 mod 3"));
    assert_int_equal(process->status, 0);
    process_free(process);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_graph_convolves),
        cmocka_unit_test(cyclic_graphs_convolve_in_the_operations_counted),
        cmocka_unit_test(graphviz_draws_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
