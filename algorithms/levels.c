#include "algorithms/levels.h"

#include "algorithms/subfilters.h"
#include "modules/catalogue.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool take_module(Level *level)
{
    ModuleGraph graph;
    if (!ft_module_find_graph(level->name.text, strlen(level->name.text), &graph)) {
        return false;
    }
    Module module;
    ft_module_flatten(&graph, &module);
    level->pre = graph.pre;
    level->post = graph.post;
    for (int leaf = 0; leaf < module.leaves; leaf++) {
        memcpy(level->split[leaf], module.split[leaf], sizeof module.split[leaf]);
    }
    return true;
}

bool level_find(Level *level, const char *name, size_t length)
{
    *level = (Level){0};
    snprintf(level->name.text, sizeof level->name.text, "%.*s", (int)length, name);
    level->coprime = winograd_find(level->name.text, &level->pre, &level->post, level->split);
    if (!level->coprime && !take_module(level)) {
        return false;
    }
    level->size = (size_t)level->pre.input_count;
    level->leaves = (size_t)level->pre.output_count;
    /* The weights are simple fractions, so their round-off can be undone. */
    for (size_t leaf = 0; leaf < level->leaves; leaf++) {
        double *weights = level->split[leaf];
        const unsigned divisor = subfilter_divisor(weights, level->size, 1);
        for (size_t phase = 0; phase < level->size; phase++) {
            weights[phase] = round(weights[phase] * divisor) / divisor;
        }
    }
    return true;
}

bool levels_parse(Levels *levels, const char *tree)
{
    levels->depth = 0;
    levels->block = levels->leaves = 1;
    levels->has_transform = false;
    if (strcmp(tree, "") == 0 || strcmp(tree, "1") == 0) {
        return true;
    }
    const char *rest = tree;
    do {
        const size_t length = strcspn(rest, "x");
        Level *level = &levels->at[levels->depth];
        if (levels->depth == MAX_LEVELS || !level_find(level, rest, length) ||
            levels->block * level->size > MAX_LEVELS_BLOCK) {
            return false;
        }
        levels->depth++;
        levels->block *= level->size;
        levels->leaves *= level->leaves;
        levels->has_transform |= level->coprime;
        rest += length;
    } while (*rest++);
    return levels->has_transform ||
           (levels->depth <= MAX_DEPTH && levels->leaves <= MAX_TREE_LEAVES);
}

bool level_fits(size_t size, bool coprime, size_t points)
{
    if (points % size != 0) {
        return false;
    }
    for (size_t factor = 2; coprime && factor <= size; factor++) {
        if (size % factor == 0 && points / size % factor == 0) {
            return false;
        }
    }
    return true;
}

bool levels_fit(const Levels *levels, size_t points, Label *why)
{
    if (points % levels->block != 0) {
        snprintf(why->text, sizeof why->text, "it is no multiple of the block, %zu", levels->block);
        return false;
    }
    for (const Level *level = levels->at; level < levels->at + levels->depth; level++) {
        if (!level_fits(level->size, level->coprime, points)) {
            snprintf(why->text, sizeof why->text,
                     "%.8s would leave sections of %zu, which shares a factor with %zu",
                     level->name.text, points / level->size, level->size);
            return false;
        }
        points /= level->size;
    }
    return true;
}

Label level_formula(const Level *level, size_t leaf)
{
    const unsigned divisor = subfilter_divisor(level->split[leaf], level->size, 1);
    Label formula = {""};
    char *end = formula.text + (divisor > 1);
    formula.text[0] = '(';
    const char *plus = "";
    for (size_t phase = 0; phase < level->size; phase++) {
        const long weight = lround(level->split[leaf][phase] * divisor);
        if (weight != 0) {
            /* With a precision of 0, printf writes nothing for a 0. */
            end += sprintf(end, "%s%.0ldh%zu", weight < 0 ? "-" : plus,
                           labs(weight) > 1 ? labs(weight) : 0, phase);
            plus = "+";
        }
    }
    if (divisor > 1) {
        sprintf(end, ")/%u", divisor);
    }
    return formula;
}
