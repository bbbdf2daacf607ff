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

enum { TAPS = 60, FRAMES = 180, MAX_NODES = 1024, MAX_LEVELS = 4, NAME = 32 };

typedef struct {
    char name[NAME];
    double samples[FRAMES];
    double taps[TAPS]; /* a box's; one unit tap for any other node */
} Node;

typedef struct {
    Node nodes[MAX_NODES];
    size_t count;
    double taps[MAX_LEVELS + 1][TAPS]; /* of each cluster that is open, after the whole filter's */
    int sizes[MAX_LEVELS + 1];
    size_t depth;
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
            taps[tap / size] += sign * weight / divisor * graph->taps[graph->depth][tap];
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

static void line_run(Graph *graph, char *line)
{
    char from[NAME];
    char to[NAME];
    char *quote = strchr(line, '"');
    char *label = quote ? quote + 1 : line + strlen(line);
    if (sscanf(line, "%31s -> %31s", from, to) == 2) {
        branch_run(graph, node_named(graph, from), node_named(graph, to), label);
    } else if (strstr(line, "shape=box")) {
        formula_apply(graph, label, node_named(graph, from)->taps);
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
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_graph_convolves),
        cmocka_unit_test(graphviz_draws_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
