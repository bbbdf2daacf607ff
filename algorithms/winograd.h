/* Winograd's short cyclic convolutions, as rectangular transforms (Burrus, section 5). One of size
 * N takes N samples x and N taps h, and has a leaf for each multiplication:
 *
 *     y = post (split h * pre x)        only `split` holds fractions
 */
#ifndef FIRTREE_ALGORITHMS_WINOGRAD_H
#define FIRTREE_ALGORITHMS_WINOGRAD_H

#include "modules/graph.h"

#include <stddef.h>

enum { WINOGRAD_MAX_SIZE = 9 };

/* Their names in turn, from 0; NULL after the last. */
const char *winograd_name(size_t index);

/* `split` is by leaf and then by tap, and right to within round-off. False for an unknown name. */
bool winograd_find(const char *name, Flow *pre, Flow *post, double split[][WINOGRAD_MAX_SIZE]);

#endif
