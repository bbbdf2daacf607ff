/* One line of progress on standard error, where that is a terminal. Any thread may move it on. */
#ifndef FIRTREE_CLI_RENDER_PROGRESS_H
#define FIRTREE_CLI_RENDER_PROGRESS_H

#include <pthread.h>

#include "cli/audio_type.h"

typedef struct {
    pthread_mutex_t lock; /* is also held to print anything else */
    bool visible;
    bool shown;
    double started; /* seconds */
    double next_update;
    double done;  /* of 1 */
    size_t files; /* in a batch; otherwise 0 */
    size_t files_done;
} Progress;

/* One file's part in it. */
typedef struct {
    Progress *progress;
    double weight; /* its share of all the work */
    AudioLayout layout;
    double done; /* of 1 */
} Task;

Progress progress_start(void);

void task_advance(Task *task, uint64_t frames_written);

/* Whether it was rendered or not. */
void task_end(Task *task);

/* Between these two the line is empty, and no other thread prints. */
void progress_pause(Progress *progress);
void progress_resume(Progress *progress);

/* Leaves the line empty. */
void progress_end(Progress *progress);

#endif
