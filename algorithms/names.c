#include "algorithms/names.h"

#include "algorithms/subfilters.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Label tree_level(const char *tree, size_t level, ModuleGraph *graph)
{
    for (; level > 0; level--) {
        tree += strcspn(tree, "x") + 1;
    }
    Label name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(tree, "x"), tree);
    ft_module_find_graph(name.text, strlen(name.text), graph);
    return name;
}

Label subfilter_formula(const Module *module, int leaf)
{
    const unsigned divisor = subfilter_divisor(module, leaf, 1);
    Label formula = {""};
    char *end = formula.text + (divisor > 1);
    formula.text[0] = '(';
    const char *plus = "";
    for (int phase = 0; phase < module->size; phase++) {
        const long weight = lround(module->split[leaf][phase] * divisor);
        if (weight != 0) {
            /* With a precision of 0, printf writes nothing for a 0. */
            end += sprintf(end, "%s%.0ldh%d", weight < 0 ? "-" : plus,
                           labs(weight) > 1 ? labs(weight) : 0, phase);
            plus = "+";
        }
    }
    if (divisor > 1) {
        sprintf(end, ")/%u", divisor);
    }
    return formula;
}
