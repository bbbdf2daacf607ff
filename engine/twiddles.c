#include "engine/twiddles.h"

#include "engine/transform.h"

#include <math.h>
#include <pthread.h>

/* The gap keeps the four parts out of each other's cache sets. */
enum { ROOM = MAX_BINS / 2 + 5 * MAX_LANES };

/* A table serves every transform that is smaller by a power of two. A node is written once, before
 * any filter reads it. */
typedef struct {
    _Alignas(64) float own[2][ROOM];
    float children[2][ROOM];
    size_t filled; /* nodes */
} Table;

static Table halves;
static Table thirds;
static pthread_mutex_t filling = PTHREAD_MUTEX_INITIALIZER;

/* A root's modulus is x^n - e^(i angle). */
static double root_angle(size_t root)
{
    return root == 1 ? M_PI / 2 : 2 * M_PI * (double)(root - 3) / 3 - M_PI / 2;
}

/* Its parent must have been filled, unless it is a root. */
static void fill_node(Table *table, size_t node, size_t first_root)
{
    size_t root = node;
    size_t width = 1;
    size_t reversed = 0; /* the bits of the node's place in its level, backwards */
    for (; root >= 2 * first_root; root /= 2, width *= 2) {
        reversed = 2 * reversed + root % 2;
    }
    const double angle = (root_angle(root) + 2 * M_PI * (double)reversed) / (double)(4 * width);
    table->children[0][node] = (float)cos(angle);
    table->children[1][node] = (float)sin(angle);
    const float re = node == root ? (float)cos(2 * angle) : table->children[0][node / 2];
    const float im = node == root ? (float)sin(2 * angle) : table->children[1][node / 2];
    const bool turned = node != root && node % 2 != 0;
    table->own[0][node] = turned ? -im : re;
    table->own[1][node] = turned ? re : im;
}

void ft_twiddles_attach(Transform *transform)
{
    const size_t first_root = transform->bins % 3 == 0 ? 3 : 1;
    Table *table = first_root == 3 ? &thirds : &halves;
    pthread_mutex_lock(&filling);
    for (; table->filled < transform->bins / 2; table->filled++) {
        if (table->filled >= first_root) {
            fill_node(table, table->filled, first_root);
        }
    }
    pthread_mutex_unlock(&filling);
    transform->twiddles = (SplitView){table->own[0], table->own[1]};
    transform->children = (SplitView){table->children[0], table->children[1]};
}
