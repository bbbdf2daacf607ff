/* Takes numbered blocks through three steps at once: one thread reads, several filter, and the
 * caller's writes. Each filtering thread, or lane, sees every block in order. */
#ifndef FIRTREE_CLI_RENDER_PIPELINE_H
#define FIRTREE_CLI_RENDER_PIPELINE_H

#include <stdbool.h>
#include <stddef.h>

enum { PIPELINE_SLOTS = 4, PIPELINE_MAX_LANES = 8 };

typedef enum { BLOCK_MORE, BLOCK_LAST } BlockRead;

/* `slot` is below PIPELINE_SLOTS, and is not read into again until it has been written. */
typedef struct {
    void *context;
    size_t lanes;
    BlockRead (*read)(void *context, size_t slot);
    void (*filter)(void *context, size_t lane, size_t slot);
    bool (*write)(void *context, size_t slot); /* false stops everything */
} PipelineSteps;

/* Returns 0, or the error number of a thread that could not start. */
int pipeline_run(const PipelineSteps *steps);

#endif
