#include "cli/render/batch.h"

#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/message.h"
#include "cli/render/names.h"
#include "modules/integers.h"

enum { MOST_WORKERS = 128 };

typedef struct {
    Renderer *renderer;
    BatchFile *files;
    size_t count;
    double work; /* of all the files */
    atomic_size_t next;
    atomic_size_t failed;
} Batch;

static double work_of(const BatchFile *file)
{
    return (double)file->bytes + 1;
}

static bool folder_make(const char *folder)
{
    char path[PATH_MAX];
    errno = ENAMETOOLONG;
    bool made = snprintf(path, sizeof path, "%s/", folder) < PATH_MAX;
    for (char *slash = path; made && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        made = mkdir(path, 0777) == 0 || errno == EEXIST;
        *slash = '/';
    }
    made = made && access(path, W_OK | X_OK) == 0;
    if (!made) {
        message_error("%s: cannot write into it: %s", folder, strerror(errno));
    }
    return made;
}

static bool file_take(Batch *batch, const BatchFile *file)
{
    Progress *progress = &batch->renderer->progress;
    const double weight = work_of(file) / batch->work;
    if (file->hits_input) {
        progress_pause(progress);
        message_error("%s: not rendered, as its output would replace the input %s; choose another "
                      "folder",
                      file->input, file->output);
        progress_resume(progress);
        task_end(&(Task){.progress = progress, .weight = weight});
        return false;
    }
    const bool done = render_file(batch->renderer, file->input, file->output, weight);
    if (done && file->numbered) {
        progress_pause(progress);
        message_warning("%s: another input has its name, so its output is %s", file->input,
                        file->output);
        progress_resume(progress);
    }
    return done;
}

static void *worker_run(void *argument)
{
    Batch *batch = argument;
    for (size_t index = batch->next++; index < batch->count; index = batch->next++) {
        batch->failed += !file_take(batch, &batch->files[index]);
    }
    return NULL;
}

/* The caller is a worker too, so a thread that cannot start only makes it slower. */
static void workers_run(Batch *batch)
{
    Renderer *renderer = batch->renderer;
    const size_t workers = smaller(smaller(renderer->cores, batch->count), MOST_WORKERS);
    renderer->cores = (unsigned)divide_up(renderer->cores, larger(workers, 1));
    renderer->progress.files = batch->count;
    for (size_t index = 0; index < batch->count; index++) {
        batch->work += work_of(&batch->files[index]);
    }
    pthread_t threads[MOST_WORKERS];
    size_t started = 0;
    while (started + 1 < workers &&
           pthread_create(&threads[started], NULL, worker_run, batch) == 0) {
        started++;
    }
    worker_run(batch);
    while (started > 0) {
        pthread_join(threads[--started], NULL);
    }
    progress_end(&renderer->progress);
    if (batch->failed > 0) {
        message_error("%zu of %zu files could not be rendered", (size_t)batch->failed,
                      batch->count);
    }
}

bool render_batch(Renderer *renderer, const char *const *inputs, size_t count)
{
    const char *folder = renderer->settings->folder;
    if (!folder_make(folder)) {
        return false;
    }
    Batch batch = {.renderer = renderer, .files = calloc(count, sizeof(BatchFile)), .count = count};
    for (size_t index = 0; batch.files && index < count; index++) {
        batch.files[index].input = inputs[index];
    }
    const bool named = batch.files && batch_name(batch.files, count, folder);
    if (named) {
        workers_run(&batch);
    } else {
        message_error("%s", strerror(ENOMEM));
    }
    for (size_t index = 0; batch.files && index < count; index++) {
        free(batch.files[index].output);
    }
    free(batch.files);
    return named && batch.failed == 0;
}
