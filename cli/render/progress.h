/* One line of progress on standard error, where that is a terminal. */
#ifndef FIRTREE_CLI_RENDER_PROGRESS_H
#define FIRTREE_CLI_RENDER_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

#include "cli/audio_writer.h"

typedef struct {
    bool visible;
    AudioLayout layout;
    double started; /* seconds */
    double next_update;
} Progress;

Progress progress_start(AudioLayout layout);
void progress_show(Progress *progress, uint64_t frames);

/* Leaves the line empty. */
void progress_end(Progress *progress);

#endif
