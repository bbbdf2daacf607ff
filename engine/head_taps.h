/* The start of a response, split among a tree's leaves and laid out for a kernel. */
#ifndef FIRTREE_HEAD_TAPS_H
#define FIRTREE_HEAD_TAPS_H

#include "modules/nesting.h"

typedef struct {
    float *taps;
    size_t length; /* vectors: of each leaf if strided, and else of each vector of leaves */
} HeadTaps;

/* Splits `count` taps. In a strided tree a vector holds neighbouring taps of one leaf, and in a
 * lane tree one tap of several leaves. False if memory runs out. */
bool ft_head_taps_split(const HeadTaps *target, const Nesting *nesting, bool strided, size_t lanes,
                        const float *taps, size_t count);

#endif
