/* Short-length FIR modules (Mou and Duhamel, section III), as matrices.
 *
 * A module of size N turns one filter into `leaves` subfilters at 1/N of the rate. For a block of
 * inputs x[0..N) and the taps' phases h[0..N):
 *
 *     a[i] = sum over j of pre[i][j] * x[j - (N - 1)]     x[-k] comes from the block before
 *     b[i] = sum over j of split[i][j] * h[j]
 *     m[i] = the stream a[i] through the subfilter b[i]
 *     y[k] = sum over i of post[k][0][i] * m[i] + post[k][1][i] * (m[i] of the block before)
 */
#ifndef FIRTREE_MODULES_MODULE_H
#define FIRTREE_MODULES_MODULE_H

#include "modules/graph.h"

#include <stddef.h>

typedef struct {
    int size;
    int leaves;
    float pre[MODULE_MAX_LEAVES][2 * MODULE_MAX_SIZE - 1];
    double split[MODULE_MAX_LEAVES][MODULE_MAX_SIZE];
    float post[MODULE_MAX_SIZE][2][MODULE_MAX_LEAVES];
} Module;

/* Each node's weights for the inputs of this block and of the block before. */
typedef double FlowWeights[FLOW_MAX_NODES][2][MODULE_MAX_LEAVES];

void ft_flow_weights(const Flow *flow, FlowWeights weights);

void ft_module_flatten(const ModuleGraph *graph, Module *module);

/* As ft_module_find_graph(), and flattened. */
bool ft_module_find(const char *name, size_t length, Module *module);

#endif
