#include "modules/nesting.h"

#include <string.h>

static bool has_output_delay(const Module *module)
{
    for (int output = 0; output < module->size; output++) {
        for (int leaf = 0; leaf < module->leaves; leaf++) {
            if (module->post[output][1][leaf] != 0) {
                return true;
            }
        }
    }
    return false;
}

bool ft_nesting_is_narrow(const char *text)
{
    return strcmp(text, "2x2x2") == 0 || strcmp(text, "a3xa3xa3") == 0;
}

bool ft_nesting_parse(Nesting *nesting, const char *text)
{
    nesting->narrow = ft_nesting_is_narrow(text);
    nesting->depth = nesting->late_levels = 0;
    nesting->block = nesting->leaves = 1;
    if (strcmp(text, "") == 0 || strcmp(text, "1") == 0) {
        return true;
    }
    do {
        const size_t length = strcspn(text, "x");
        if (nesting->depth == MAX_DEPTH) {
            return false;
        }
        Module *module = &nesting->modules[nesting->depth++];
        if (!ft_module_find(text, length, module)) {
            return false;
        }
        nesting->block *= (size_t)module->size;
        nesting->leaves *= (size_t)module->leaves;
        nesting->late_levels += has_output_delay(module);
        if (nesting->leaves > MAX_TREE_LEAVES) {
            return false;
        }
        text += length;
    } while (*text++);
    return true;
}
