#include "modules/module.h"

#include "modules/catalogue.h"

#include <string.h>

/* No way through a module has more than one delay. */
void ft_flow_weights(const Flow *flow, FlowWeights weights)
{
    memset(weights, 0, (size_t)flow->nodes * sizeof weights[0]);
    for (int input = 0; input < flow->input_count; input++) {
        weights[flow->inputs[input]][0][input] = 1;
    }
    for (int i = 0; i < flow->branch_count; i++) {
        const Branch branch = flow->branches[i];
        for (int delay = branch.delayed; delay < 2; delay++) {
            for (int input = 0; input < flow->input_count; input++) {
                weights[branch.to][delay][input] +=
                    branch.gain * weights[branch.from][delay - branch.delayed][input];
            }
        }
    }
}

void ft_module_flatten(const ModuleGraph *graph, Module *module)
{
    const int size = graph->pre.input_count;
    const int leaves = graph->pre.output_count;
    FlowWeights weights;
    *module = (Module){.size = size, .leaves = leaves};

    ft_flow_weights(&graph->pre, weights);
    for (int leaf = 0; leaf < leaves; leaf++) {
        for (int j = 0; j < 2 * size - 1; j++) {
            const int delay = j < size - 1;
            const int phase = j - (size - 1) + delay * size;
            module->pre[leaf][j] = (float)weights[graph->pre.outputs[leaf]][delay][phase];
        }
    }
    ft_flow_weights(&graph->split, weights);
    for (int leaf = 0; leaf < leaves; leaf++) {
        for (int phase = 0; phase < size; phase++) {
            module->split[leaf][phase] = weights[graph->split.outputs[leaf]][0][phase];
        }
    }
    ft_flow_weights(&graph->post, weights);
    for (int phase = 0; phase < size; phase++) {
        for (int leaf = 0; leaf < leaves; leaf++) {
            module->post[phase][0][leaf] = (float)weights[graph->post.outputs[phase]][0][leaf];
            module->post[phase][1][leaf] = (float)weights[graph->post.outputs[phase]][1][leaf];
        }
    }
}

bool ft_module_find(const char *name, size_t length, Module *module)
{
    ModuleGraph graph;
    if (!ft_module_find_graph(name, length, &graph)) {
        return false;
    }
    ft_module_flatten(&graph, module);
    return true;
}
