#include "filters/audio/view.h"

#include <pthread.h>
#include <stdio.h>

enum { KEPT_BEHIND = 65536 };

/* libsndfile keeps the error of an opening in one place for the whole process. */
static pthread_mutex_t opening_lock = PTHREAD_MUTEX_INITIALIZER;

static sf_count_t io_length(void *context)
{
    const View *view = context;
    return (sf_count_t)(view->end - view->start);
}

static sf_count_t io_tell(void *context)
{
    const View *view = context;
    return (sf_count_t)(view->position - view->start);
}

static sf_count_t io_seek(sf_count_t offset, int whence, void *context)
{
    View *view = context;
    const sf_count_t base = whence == SEEK_SET   ? 0
                            : whence == SEEK_CUR ? io_tell(context)
                                                 : io_length(context);
    if (offset < -base || offset > (sf_count_t)(BYTES_ENDLESS / 2) - base) {
        return -1;
    }
    view->position = view->start + (uint64_t)(base + offset);
    return base + offset;
}

static void field_show(const View *view, uint8_t *read, size_t count)
{
    const SizeField field = view->field;
    for (size_t digit = 0; digit < field.width; digit++) {
        const uint64_t at = field.at + (field.order == ORDER_BIG ? field.width - 1 - digit : digit);
        if (at >= view->position && at - view->position < count) {
            read[at - view->position] = (uint8_t)((view->size + field.extra) >> 8 * digit);
        }
    }
}

static sf_count_t io_read(void *to, sf_count_t wanted, void *context)
{
    View *view = context;
    if (wanted <= 0 || view->position >= view->end) {
        return 0;
    }
    /* In pieces, so that a pipe need not be held whole for one long read. */
    size_t done = 0;
    for (size_t count = 1; count > 0 && done < (size_t)wanted; done += count) {
        const size_t left = (size_t)wanted - done;
        uint64_t until =
            view->position + (view->bytes->piped && left > KEPT_BEHIND ? KEPT_BEHIND : left);
        until = until < view->end ? until : view->end;
        until = view->reach ? view->reach(view->context, until) : until;
        uint8_t *piece = (uint8_t *)to + done;
        count = until > view->position
                    ? bytes_read(view->bytes, view->position, piece, until - view->position)
                    : 0;
        field_show(view, piece, count);
        view->position += count;
        if (view->moves_on && view->position > KEPT_BEHIND) {
            bytes_let_go(view->bytes, view->position - KEPT_BEHIND);
        }
    }
    return (sf_count_t)done;
}

bool view_open_by_name(View *view, const char *path, SF_INFO *info)
{
    SF_VIRTUAL_IO io = {io_length, io_seek, io_read, NULL, io_tell};
    view->position = view->start;
    pthread_mutex_lock(&opening_lock);
    view->sound = path ? sf_open(path, SFM_READ, info) : sf_open_virtual(&io, SFM_READ, info, view);
    view->error = view->sound ? SF_ERR_NO_ERROR : sf_error(NULL);
    pthread_mutex_unlock(&opening_lock);
    return view->sound;
}

bool view_open(View *view, SF_INFO *info)
{
    return view_open_by_name(view, NULL, info);
}

void view_close(View *view)
{
    if (view->sound) {
        sf_close(view->sound);
        view->sound = NULL;
    }
}
