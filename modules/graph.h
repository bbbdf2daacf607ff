/* A module as three signal-flow graphs, from which its matrices, its operation counts and its
 * transposition follow. */
#ifndef FIRTREE_MODULES_GRAPH_H
#define FIRTREE_MODULES_GRAPH_H

#include <stdbool.h>
#include <stdint.h>

enum { MODULE_MAX_SIZE = 6, MODULE_MAX_LEAVES = 24 };
enum { FLOW_MAX_NODES = 64, FLOW_MAX_BRANCHES = 96 };

typedef struct {
    uint8_t from;
    uint8_t to;
    bool delayed; /* by one block */
    double gain;
} Branch;

/* A node is the sum of the branches into it, all of which come before any branch out of it.
 * No branch enters an input or leaves an output. */
typedef struct {
    int nodes;
    int branch_count;
    int input_count;
    int output_count;
    uint8_t inputs[MODULE_MAX_LEAVES];
    uint8_t outputs[MODULE_MAX_LEAVES];
    Branch branches[FLOW_MAX_BRANCHES];
} Flow;

typedef struct {
    Flow pre;   /* from the samples x to the subfilters' inputs a */
    Flow split; /* from the taps' phases h to the subfilters b */
    Flow post;  /* from the subfilters' outputs m to the samples y */
} ModuleGraph;

/* Reads equations such as "t0=m0-zm2 y1=(t0+2m1)/3", where z delays by a block. The letters name
 * the inputs and the outputs. The text is the program's own, and is not checked. */
void ft_flow_parse(Flow *flow, const char *equations, char input, char output);

/* Overlap-add, on a flow just read: outputs from `size` on join those of the next block. */
void ft_flow_overlap(Flow *flow, int size);

int ft_flow_additions(const Flow *flow);

/* The same filter with every branch reversed (Mou and Duhamel, appendix A). */
void ft_module_transpose(ModuleGraph *graph);

#endif
