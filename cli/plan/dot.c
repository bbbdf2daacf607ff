/* The signal-flow graph. Circles add, "z⁻¹" delays by one block of its module, and the arrows
 * "↓N:k" and "↑N:k" take and give phase k of a stream. */
#include <math.h>
#include <stdio.h>

#include "algorithms/names.h"
#include "cli/plan/views.h"
#include "engine/nesting.h"
#include "engine/numbers.h"

typedef struct {
    const char *tree;
    Nesting nesting;
    size_t filters; /* drawn so far */
} Drawing;

/* The names of the nodes at which a filter starts and ends. */
typedef struct {
    Label in;
    Label out;
} Ends;

static Label node_name(size_t filter, char side, int node)
{
    Label name;
    snprintf(name.text, sizeof name.text, "f%zu%c%d", filter, side, node);
    return name;
}

static void flow_print(const Flow *flow, size_t filter, char side)
{
    int addends[FLOW_MAX_NODES] = {0};
    for (const Branch *branch = flow->branches; branch < flow->branches + flow->branch_count;
         branch++) {
        printf("%s -> %s", node_name(filter, side, branch->from).text,
               node_name(filter, side, branch->to).text);
        if (branch->gain == 1) {
            puts(branch->delayed ? " [label=\"z⁻¹\"]" : "");
        } else {
            printf(" [label=\"%ld%s\"]\n", lround(branch->gain), branch->delayed ? " z⁻¹" : "");
        }
        addends[branch->to]++;
    }
    for (int node = 0; node < flow->nodes; node++) {
        if (addends[node] > 1) {
            printf("%s [shape=circle label=\"+\" width=0.25 fixedsize=true]\n",
                   node_name(filter, side, node).text);
        }
    }
}

static Ends filter_print(Drawing *drawing, size_t level, const char *formula, size_t taps)
{
    const size_t filter = drawing->filters++;
    if (level == drawing->nesting.depth) {
        const Label box = node_name(filter, 'h', 0);
        printf("%s [shape=box label=\"%s\\n%zu tap%s\"]\n", box.text, formula, taps, plural(taps));
        return (Ends){box, box};
    }
    ModuleGraph graph;
    const Label name = tree_level(drawing->tree, level, &graph);
    const Module *module = &drawing->nesting.modules[level];
    const Ends ends = {node_name(filter, 'x', 0), node_name(filter, 'y', 0)};
    printf("subgraph cluster_%zu {\nlabel=\"%s: module %s\"\n", filter, formula, name.text);
    for (int phase = 0; phase < module->size; phase++) {
        printf("%s -> %s [label=\"↓%d:%d\"]\n", ends.in.text,
               node_name(filter, 'a', graph.pre.inputs[phase]).text, module->size, phase);
    }
    flow_print(&graph.pre, filter, 'a');
    for (int leaf = 0; leaf < module->leaves; leaf++) {
        const Ends inner = filter_print(drawing, level + 1, subfilter_formula(module, leaf).text,
                                        divide_up(taps, (size_t)module->size));
        printf("%s -> %s\n", node_name(filter, 'a', graph.pre.outputs[leaf]).text, inner.in.text);
        printf("%s -> %s\n", inner.out.text, node_name(filter, 'm', graph.post.inputs[leaf]).text);
    }
    flow_print(&graph.post, filter, 'm');
    for (int phase = 0; phase < module->size; phase++) {
        printf("%s -> %s [label=\"↑%d:%d\"]\n",
               node_name(filter, 'm', graph.post.outputs[phase]).text, ends.out.text, module->size,
               phase);
    }
    puts("}");
    return ends;
}

void view_dot(const char *tree, size_t taps)
{
    Drawing drawing = {.tree = tree};
    ft_nesting_parse(&drawing.nesting, tree);
    puts("digraph firtree {\n"
         "graph [rankdir=LR ranksep=0.2 nodesep=0.2 color=grey fontname=sans]\n"
         "node [shape=point fontname=sans]\n"
         "edge [arrowsize=0.5 fontname=sans fontsize=11]\n"
         "x [shape=plain]\n"
         "y [shape=plain]");
    const Ends ends = filter_print(&drawing, 0, "h", taps);
    printf("x -> %s\n%s -> y\n}\n", ends.in.text, ends.out.text);
}
