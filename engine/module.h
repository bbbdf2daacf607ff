/* Short-length FIR modules (Mou and Duhamel, section III), in the form that the tree runs.
 *
 * A module of size N turns one filter into `leaves` subfilters at 1/N of the rate. For a block of
 * inputs x[0..N) and the taps' phases h[0..N):
 *
 *     a[i] = sum over j of pre[i][j] * x[j - (N - 1)]     x[-k] comes from the block before
 *     b[i] = sum over j of split[i][j] * h[j]
 *     m[i] = the stream a[i] through the subfilter b[i]
 *     y[k] = sum over i of post[k][0][i] * m[i] + post[k][1][i] * (m[i] of the block before)
 */
#ifndef FIRTREE_MODULE_H
#define FIRTREE_MODULE_H

#include <stdbool.h>
#include <stddef.h>

enum { MODULE_MAX_SIZE = 6, MODULE_MAX_LEAVES = 24 };

typedef struct {
    int size;
    int leaves;
    float pre[MODULE_MAX_LEAVES][2 * MODULE_MAX_SIZE - 1];
    double split[MODULE_MAX_LEAVES][MODULE_MAX_SIZE];
    float post[MODULE_MAX_SIZE][2][MODULE_MAX_LEAVES];
} Module;

/* Fills `module` from the first `length` bytes of `name`; false if there is no such module.
 * "2", "3" and "5" name the transposed F(2,2), F(3,3) and F(5,5). */
bool ft_module_find(const char *name, size_t length, Module *module);

#endif
