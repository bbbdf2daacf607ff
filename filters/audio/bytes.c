#include "filters/audio/bytes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LEAST_ROOM = 1 << 19, LONGEST_TEXT = 64, SEARCH_BYTES = 4096 };

Bytes bytes_open(int descriptor)
{
    struct stat status;
    const bool file = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    return (Bytes){.descriptor = descriptor,
                   .piped = !file,
                   .size = file ? (uint64_t)status.st_size : BYTES_ENDLESS};
}

void bytes_close(Bytes *bytes)
{
    free(bytes->held);
    bytes->held = NULL;
}

/* Returns 0, or an error number. */
static int room_make(Bytes *bytes)
{
    const uint64_t from = bytes->needed_from < bytes->held_to ? bytes->needed_from : bytes->held_to;
    const size_t kept = (size_t)(bytes->held_to - from);
    if (from > bytes->held_from) {
        memmove(bytes->held, bytes->held + (from - bytes->held_from), kept);
        bytes->held_from = from;
    }
    if (kept < bytes->room / 2) {
        return 0;
    }
    const size_t room = bytes->room ? 2 * bytes->room : LEAST_ROOM;
    uint8_t *grown = room <= BYTES_MOST_HELD ? realloc(bytes->held, room) : NULL;
    if (!grown) {
        return room <= BYTES_MOST_HELD ? ENOMEM : ESPIPE;
    }
    bytes->held = grown;
    bytes->room = room;
    return 0;
}

static void pipe_read(Bytes *bytes)
{
    if (bytes->held_to - bytes->held_from == bytes->room) {
        bytes->error = room_make(bytes);
    }
    const size_t used = (size_t)(bytes->held_to - bytes->held_from);
    const ssize_t count =
        bytes->error ? 0 : read(bytes->descriptor, bytes->held + used, bytes->room - used);
    if (count > 0) {
        bytes->held_to += (uint64_t)count;
    } else if (count == 0 || errno != EINTR) {
        bytes->error = count < 0 ? errno : bytes->error;
        bytes->size = bytes->held_to;
    }
}

uint64_t bytes_reach(Bytes *bytes, uint64_t until)
{
    while (bytes->size == BYTES_ENDLESS && bytes->held_to < until) {
        pipe_read(bytes);
    }
    return until < bytes->size ? until : bytes->size;
}

static size_t file_read(Bytes *bytes, uint64_t at, uint8_t *to, size_t count)
{
    size_t done = 0;
    while (done < count && !bytes->error) {
        const ssize_t got = pread(bytes->descriptor, to + done, count - done, (off_t)(at + done));
        if (got > 0) {
            done += (size_t)got;
        } else if (got == 0) {
            break;
        } else if (errno != EINTR) {
            bytes->error = errno;
        }
    }
    return done;
}

size_t bytes_read(Bytes *bytes, uint64_t at, void *to, size_t count)
{
    const uint64_t end = at < bytes->size ? bytes_reach(bytes, at + count) : at;
    if (end <= at || at < bytes->held_from) {
        return 0;
    }
    if (!bytes->piped) {
        return file_read(bytes, at, to, (size_t)(end - at));
    }
    memcpy(to, bytes->held + (at - bytes->held_from), (size_t)(end - at));
    return (size_t)(end - at);
}

bool bytes_match(Bytes *bytes, uint64_t at, const char *text)
{
    char found[LONGEST_TEXT];
    const size_t length = strlen(text);
    return bytes_read(bytes, at, found, length) == length && memcmp(found, text, length) == 0;
}

uint64_t bytes_find(Bytes *bytes, uint64_t from, uint64_t before, const char *text)
{
    const size_t length = strlen(text);
    char piece[SEARCH_BYTES + LONGEST_TEXT];
    for (; from < before && from < bytes->size; from += SEARCH_BYTES) {
        const size_t count = bytes_read(bytes, from, piece, SEARCH_BYTES + length - 1);
        const char *found = memmem(piece, count, text, length);
        if (found) {
            const uint64_t at = from + (uint64_t)(found - piece);
            return at < before ? at : before;
        }
    }
    return before;
}

uint64_t bytes_number(Bytes *bytes, uint64_t at, size_t width, ByteOrder order)
{
    uint8_t digits[sizeof(uint64_t)] = {0};
    if (bytes_read(bytes, at, digits, width) < width) {
        return 0;
    }
    uint64_t number = 0;
    for (size_t index = 0; index < width; index++) {
        number = number << 8 | digits[order == ORDER_BIG ? index : width - 1 - index];
    }
    return number;
}

void bytes_let_go(Bytes *bytes, uint64_t before)
{
    bytes->needed_from = before > bytes->needed_from ? before : bytes->needed_from;
}
