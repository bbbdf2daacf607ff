/* The signal-flow graph, with its arrows in the order of the work. Circles add, "z⁻¹" delays by
 * one block of its module, and "↓N:k" and "↑N:k" take and give phase k of a stream. A short
 * transform has "↓k mod N" and "↑k mod N" for its own order of a phase's samples. */
#include <math.h>
#include <stdio.h>

#include "cli/plan/views.h"
#include "modules/integers.h"

typedef struct {
    Levels levels;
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

static void phase_print(unsigned from, unsigned to, const char *arrow, const Level *level,
                        size_t phase)
{
    if (level->coprime) {
        printf("n%u -> n%u [label=\"%s%zu mod %zu\"]\n", from, to, arrow, phase, level->size);
    } else {
        printf("n%u -> n%u [label=\"%s%zu:%zu\"]\n", from, to, arrow, level->size, phase);
    }
}

/* The filter's input is the latest node. Returns its output's. */
static unsigned filter_print(Drawing *drawing, size_t depth, const char *formula, size_t taps)
{
    const unsigned input = drawing->nodes;
    if (depth == drawing->levels.depth) {
        printf("n%u [shape=box label=\"%s\\n%zu tap%s\"]\n", input, formula, taps, plural(taps));
        return input;
    }
    const Level *level = &drawing->levels.at[depth];
    const size_t leaf_taps = divide_up(taps, level->size);
    unsigned before[FLOW_MAX_NODES] = {0};
    unsigned after[FLOW_MAX_NODES] = {0};
    printf("subgraph cluster_%u {\nlabel=\"%s: %s %s\"\n", input, formula,
           level->coprime ? "transform" : "module", level->name.text);
    for (size_t phase = 0; phase < level->size; phase++) {
        before[level->pre.inputs[phase]] = ++drawing->nodes;
        phase_print(input, drawing->nodes, "↓", level, phase);
    }
    flow_print(drawing, &level->pre, before);
    for (size_t leaf = 0; leaf < level->leaves; leaf++) {
        printf("n%u -> n%u\n", before[level->pre.outputs[leaf]], ++drawing->nodes);
        after[level->post.inputs[leaf]] =
            filter_print(drawing, depth + 1, level_formula(level, leaf).text, leaf_taps);
    }
    flow_print(drawing, &level->post, after);
    const unsigned output = ++drawing->nodes;
    for (size_t phase = 0; phase < level->size; phase++) {
        phase_print(after[level->post.outputs[phase]], output, "↑", level, phase);
    }
    puts("}");
    return output;
}

void view_dot(const char *tree, size_t taps)
{
    Drawing drawing = {.nodes = 1};
    levels_parse(&drawing.levels, tree);
    puts("digraph firtree {\n"
         "graph [rankdir=LR ranksep=0.3 nodesep=0.3 color=grey fontname=sans]\n"
         "node [shape=point fontname=sans]\n"
         "edge [arrowsize=0.5 fontname=sans fontsize=11]\n"
         "x [shape=plain]\n"
         "y [shape=plain]\n"
         "x -> n1");
    printf("n%u -> y\n}\n", filter_print(&drawing, 0, "h", taps));
}
