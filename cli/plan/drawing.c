#include <stdio.h>
#include <string.h>

#include "algorithms/names.h"
#include "cli/plan/views.h"
#include "modules/integers.h"

enum { INDENT = 4 };

static size_t depth_of(const char *tree)
{
    size_t depth = tree[0] != '\0';
    for (; *tree; tree++) {
        depth += *tree == 'x';
    }
    return depth;
}

/* All subfilters of a level have the same shape, so only the last is opened. */
void view_drawing(const char *tree, size_t taps)
{
    const size_t depth = depth_of(tree);
    printf("\nh: %zu tap%s, ", taps, plural(taps));
    for (size_t level = 0; level < depth; level++) {
        ModuleGraph graph;
        Module module;
        const Label name = tree_level(tree, level, &graph);
        ft_module_flatten(&graph, &module);
        printf("F(%d,%d) module %s, with %d + %d additions\n", module.size, module.size, name.text,
               ft_flow_additions(&graph.pre), ft_flow_additions(&graph.post));
        taps = divide_up(taps, (size_t)module.size);
        for (int leaf = 0; leaf < module.leaves; leaf++) {
            const bool last = leaf == module.leaves - 1;
            printf("%*s%s %s: %zu tap%s, ", (int)level * INDENT, "", last ? "`--" : "|--",
                   subfilter_formula(&module, leaf).text, taps, plural(taps));
            if (!last) {
                puts(level + 1 < depth ? "as below" : "direct form");
            }
        }
    }
    puts("direct form");
}
