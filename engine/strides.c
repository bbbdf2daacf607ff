/* A module's input additions are short filters of the signal. Leaves whose filters differ only by
 * a delay and a gain read the same plane: F(2,2) needs one difference, and F(3,3) two. */
#include "engine/strides.h"

#include <string.h>

enum { MAX_STRIDED_BLOCK = 9 };

/* What the modules above have made of one branch. */
typedef struct {
    size_t plane;
    size_t unit; /* frames from one of its samples to the next */
    ptrdiff_t shift;
    float shares[MAX_STRIDED_BLOCK]; /* in each vector of the output's block */
} Branching;

typedef struct {
    Strides *strides;
    const Module *const *end;
    size_t lanes;
    unsigned written; /* a bit for each vector of the block */
} Derivation;

static bool add_leaf(Derivation *derivation, const Branching *branch)
{
    Strides *strides = derivation->strides;
    if (strides->leaf_count == MAX_STRIDED_LEAVES) {
        return false;
    }
    StridedLeaf *leaf = &strides->leaves[strides->leaf_count++];
    *leaf = (StridedLeaf){(uint8_t)branch->plane, 0, (int16_t)branch->shift};
    for (size_t v = 0; v < MAX_STRIDED_BLOCK; v++) {
        if (branch->shares[v] == 0) {
            continue;
        }
        if (strides->term_count == MAX_STRIDED_TERMS) {
            return false;
        }
        strides->terms[strides->term_count++] = (StridedTerm){
            (uint16_t)(v * derivation->lanes), !(derivation->written >> v & 1), branch->shares[v]};
        derivation->written |= 1U << v;
        leaf->terms++;
    }
    return true;
}

/* Moves the branch to the plane that has these weights. False if there is no room for it. */
static bool find_plane(Strides *strides, Branching *branch, size_t step, float near, float far)
{
    const size_t known = branch->plane ? strides->differences[branch->plane - 1].first : 0;
    const Difference wanted = {(uint16_t)branch->plane,
                               (uint16_t)step,
                               (uint32_t)(known + (far != 0 ? 2 : 1) * step),
                               {near, far}};
    size_t i = 0;
    for (; i < strides->difference_count; i++) {
        const Difference *other = &strides->differences[i];
        if (other->source == wanted.source && other->step == wanted.step &&
            other->weights[0] == near && other->weights[1] == far) {
            break;
        }
    }
    if (i == MAX_DIFFERENCES) {
        return false;
    }
    strides->differences[i] = wanted;
    strides->difference_count += i == strides->difference_count;
    branch->plane = i + 1;
    return true;
}

/* Follows a branch into one leaf of its module. */
static bool descend(const Derivation *derivation, const Module *module, int leaf,
                    const Branching *above, Branching *branch)
{
    const float *pre = module->pre[leaf];
    int newest = 2 * module->size - 2;
    while (newest > 0 && pre[newest] == 0) {
        newest--;
    }
    for (int older = 0; older < newest - 2; older++) {
        if (pre[older] != 0) {
            return false;
        }
    }
    const float gain = pre[newest];
    *branch = (Branching){above->plane,
                          above->unit * (size_t)module->size,
                          above->shift + (newest - module->size + 1) * (ptrdiff_t)above->unit,
                          {0}};
    const size_t vectors = above->unit / derivation->lanes;
    for (size_t output = 0; output < (size_t)module->size; output++) {
        if (module->post[output][1][leaf] != 0) {
            return false;
        }
        for (size_t v = 0; v < vectors; v++) {
            branch->shares[output * vectors + v] =
                above->shares[v] * gain * module->post[output][0][leaf];
        }
    }
    const float near = newest > 0 ? pre[newest - 1] / gain : 0;
    const float far = newest > 1 ? pre[newest - 2] / gain : 0;
    return (near == 0 && far == 0) ||
           find_plane(derivation->strides, branch, above->unit, near, far);
}

static bool add_branch(Derivation *derivation, const Module *const *module, const Branching *branch)
{
    if (module == derivation->end) {
        return add_leaf(derivation, branch);
    }
    for (int leaf = 0; leaf < (*module)->leaves; leaf++) {
        Branching below;
        if (!descend(derivation, *module, leaf, branch, &below) ||
            !add_branch(derivation, module + 1, &below)) {
            return false;
        }
    }
    return true;
}

bool ft_strides_derive(Strides *strides, const Module *const *modules, size_t depth, size_t lanes)
{
    size_t block = 1;
    for (size_t i = 0; i < depth; i++) {
        block *= (size_t)modules[i]->size;
    }
    if (block > MAX_STRIDED_BLOCK) {
        return false;
    }
    memset(strides, 0, sizeof *strides);
    strides->block = block * lanes;
    Derivation derivation = {strides, modules + depth, lanes, 0};
    return add_branch(&derivation, modules, &(Branching){.unit = lanes, .shares = {1}});
}
