#include "cli/render/progress.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "cli/clock.h"

enum { LINE_WIDTH = 64 };
static const double update_seconds = 0.1;

Progress progress_start(void)
{
    return (Progress){.lock = PTHREAD_MUTEX_INITIALIZER,
                      .visible = isatty(STDERR_FILENO),
                      .started = seconds_now()};
}

/* `seconds` of audio stand in where the length is unknown. */
static void line_show(Progress *progress, double seconds)
{
    const double elapsed = seconds_now() - progress->started;
    if (elapsed < progress->next_update) {
        return;
    }
    progress->next_update = elapsed + update_seconds;
    char files[LINE_WIDTH] = "";
    if (progress->files) {
        snprintf(files, sizeof files, "; %zu of %zu files done", progress->files_done,
                 progress->files);
    }
    char line[2 * LINE_WIDTH];
    const double done = fmin(progress->done, 1);
    if (done > 0) {
        snprintf(line, sizeof line, "Rendering %3d%%, %.0f s left%s", (int)(100 * done),
                 elapsed / done - elapsed, files);
    } else {
        snprintf(line, sizeof line, "Rendered %.0f s%s", seconds, files);
    }
    fprintf(stderr, "\r%-*s\r", LINE_WIDTH, line);
    progress->shown = true;
}

static void task_reach(Task *task, double done)
{
    task->progress->done += (done - task->done) * task->weight;
    task->done = done;
}

void task_advance(Task *task, uint64_t frames_written)
{
    Progress *progress = task->progress;
    if (!progress->visible || frames_written == 0) {
        return;
    }
    pthread_mutex_lock(&progress->lock);
    if (task->layout.frames != AUDIO_LENGTH_UNKNOWN && frames_written <= task->layout.frames) {
        task_reach(task, (double)frames_written / (double)task->layout.frames);
    }
    line_show(progress, (double)frames_written / task->layout.rate);
    pthread_mutex_unlock(&progress->lock);
}

void task_end(Task *task)
{
    Progress *progress = task->progress;
    pthread_mutex_lock(&progress->lock);
    task_reach(task, 1);
    progress->files_done++;
    if (progress->visible && progress->files_done < progress->files) {
        line_show(progress, 0);
    }
    pthread_mutex_unlock(&progress->lock);
}

void progress_pause(Progress *progress)
{
    pthread_mutex_lock(&progress->lock);
    if (progress->shown) {
        fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
        progress->shown = false;
        progress->next_update = 0;
    }
}

void progress_resume(Progress *progress)
{
    pthread_mutex_unlock(&progress->lock);
}

void progress_end(Progress *progress)
{
    progress_pause(progress);
    progress_resume(progress);
}
