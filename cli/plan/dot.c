/* The signal-flow graph, with its arrows in the order of the work. Circles add, "z⁻¹" delays by
 * one block of its module, and "↓N:k" and "↑N:k" take and give phase k of a stream. */
#include <math.h>
#include <stdio.h>

#include "algorithms/names.h"
#include "cli/plan/views.h"
#include "modules/integers.h"
#include "modules/nesting.h"

typedef struct {
    const char *tree;
    Nesting nesting;
    unsigned nodes; /* drawn so far */
} Drawing;

static void arrow_print(unsigned from, unsigned to, const Branch *branch)
{
    printf("n%u -> n%u", from, to);
    if (branch->gain == 1) {
        puts(branch->delayed ? " [label=\"z⁻¹\"]" : "");
    } else {
        printf(" [label=\"%ld%s\"]\n", lround(branch->gain), branch->delayed ? " z⁻¹" : "");
    }
}

/* `drawn` holds the drawing's node for each input of the flow, and is given the others. A node
 * that only copies another is left out. */
static void flow_print(Drawing *drawing, const Flow *flow, unsigned *drawn)
{
    const Branch *end = flow->branches + flow->branch_count;
    int addends[FLOW_MAX_NODES] = {0};
    for (const Branch *branch = flow->branches; branch < end; branch++) {
        addends[branch->to]++;
    }
    for (const Branch *branch = flow->branches; branch < end; branch++) {
        if (addends[branch->to] == 1 && branch->gain == 1 && !branch->delayed) {
            drawn[branch->to] = drawn[branch->from];
            continue;
        }
        if (!drawn[branch->to]) {
            drawn[branch->to] = ++drawing->nodes;
            if (addends[branch->to] > 1) {
                printf("n%u [shape=circle label=\"+\" width=0.25 fixedsize=true]\n",
                       drawing->nodes);
            }
        }
        arrow_print(drawn[branch->from], drawn[branch->to], branch);
    }
}

/* The filter's input is the latest node. Returns its output's. */
static unsigned filter_print(Drawing *drawing, size_t level, const char *formula, size_t taps)
{
    const unsigned input = drawing->nodes;
    if (level == drawing->nesting.depth) {
        printf("n%u [shape=box label=\"%s\\n%zu tap%s\"]\n", input, formula, taps, plural(taps));
        return input;
    }
    ModuleGraph graph;
    const Label name = tree_level(drawing->tree, level, &graph);
    const Module *module = &drawing->nesting.modules[level];
    unsigned before[FLOW_MAX_NODES] = {0};
    unsigned after[FLOW_MAX_NODES] = {0};
    printf("subgraph cluster_%u {\nlabel=\"%s: module %s\"\n", input, formula, name.text);
    for (int phase = 0; phase < module->size; phase++) {
        before[graph.pre.inputs[phase]] = ++drawing->nodes;
        printf("n%u -> n%u [label=\"↓%d:%d\"]\n", input, drawing->nodes, module->size, phase);
    }
    flow_print(drawing, &graph.pre, before);
    for (int leaf = 0; leaf < module->leaves; leaf++) {
        printf("n%u -> n%u\n", before[graph.pre.outputs[leaf]], ++drawing->nodes);
        after[graph.post.inputs[leaf]] =
            filter_print(drawing, level + 1, subfilter_formula(module, leaf).text,
                         divide_up(taps, (size_t)module->size));
    }
    flow_print(drawing, &graph.post, after);
    const unsigned output = ++drawing->nodes;
    for (int phase = 0; phase < module->size; phase++) {
        printf("n%u -> n%u [label=\"↑%d:%d\"]\n", after[graph.post.outputs[phase]], output,
               module->size, phase);
    }
    puts("}");
    return output;
}

void view_dot(const char *tree, size_t taps)
{
    Drawing drawing = {.tree = tree, .nodes = 1};
    ft_nesting_parse(&drawing.nesting, tree);
    puts("digraph firtree {\n"
         "graph [rankdir=LR ranksep=0.3 nodesep=0.3 color=grey fontname=sans]\n"
         "node [shape=point fontname=sans]\n"
         "edge [arrowsize=0.5 fontname=sans fontsize=11]\n"
         "x [shape=plain]\n"
         "y [shape=plain]\n"
         "x -> n1");
    printf("n%u -> y\n}\n", filter_print(&drawing, 0, "h", taps));
}
