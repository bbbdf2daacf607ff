#include "filters/formats/input.h"

#include <errno.h>
#include <fcntl.h>
#include <firtree/firtree.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "filters/memory.h"

enum { COUNTING_BYTES = 32768 };

static bool system_error(const char *path, Report *report)
{
    char cause[128];
    return report_error(report, path, 0, "cannot read it: %s",
                        strerror_r(errno, cause, sizeof cause));
}

static bool is_ordinary(const struct stat *status, const char *path, Report *report)
{
    const char *kind = S_ISDIR(status->st_mode)    ? "a folder"
                       : S_ISFIFO(status->st_mode) ? "a pipe"
                                                   : "a device or a socket";
    return S_ISREG(status->st_mode) ||
           report_error(report, path, 0, "this is %s, not a file", kind);
}

static bool read_head(Input *input, Report *report)
{
    struct stat status;
    if (fstat(input->descriptor, &status) != 0) {
        return system_error(input->path, report);
    }
    input->size = (uint64_t)status.st_size;
    input->head_size = input->size < sizeof input->head ? (size_t)input->size : sizeof input->head;
    return is_ordinary(&status, input->path, report) &&
           input_read(input, 0, input->head, input->head_size, report);
}

bool input_open(Input *input, const char *path, Report *report)
{
    *input = (Input){.path = path, .descriptor = -1};
    /* Merely opening a device can have an effect, so look first. */
    struct stat status;
    if (stat(path, &status) == 0 && !is_ordinary(&status, path, report)) {
        return false;
    }
    return input_adopt(input, path, open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC | O_NOCTTY),
                       report);
}

bool input_adopt(Input *input, const char *path, int descriptor, Report *report)
{
    *input = (Input){.path = path, .descriptor = descriptor};
    if (input->descriptor < 0) {
        return system_error(path, report);
    }
    if (!read_head(input, report)) {
        input_close(input);
        return false;
    }
    return true;
}

void input_close(Input *input)
{
    close(input->descriptor);
    input->descriptor = -1;
}

bool input_starts_with(const Input *input, const char *mark)
{
    return input->head_size >= strlen(mark) && memcmp(input->head, mark, strlen(mark)) == 0;
}

bool input_read(const Input *input, uint64_t offset, void *bytes, size_t size, Report *report)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count = pread(input->descriptor, (char *)bytes + done, size - done,
                                    (off_t)(input->start + offset + done));
        if (count > 0) {
            done += (size_t)count;
        } else if (count == 0) {
            return report_error(report, input->path, 0, "the file was cut off while being read");
        } else if (errno != EINTR) {
            return system_error(input->path, report);
        }
    }
    return true;
}

static bool starts_number(const char *at, const char *end)
{
    static const char before[] = " \t\xEF\xBB\xBF\xFE\xFF"; /* its 0 is half of UTF-16 */
    while (at < end && !text_is_digit(*at) && memchr(before, *at, sizeof before)) {
        at++;
    }
    return at < end && (text_is_digit(*at) || *at == '-' || *at == '+');
}

/* A quick count, to refuse a huge column before its memory is taken. It may miss lines, so the
 * readers count again. */
static bool has_few_enough_rows(const Input *input, Report *report)
{
    char piece[COUNTING_BYTES];
    size_t rows = 0;
    bool line_starts = true;
    for (uint64_t done = 0; done < input->size; done += sizeof piece) {
        const size_t size = input->size - done < sizeof piece ? input->size - done : sizeof piece;
        if (!input_read(input, done, piece, size, report)) {
            return false;
        }
        const char *end = piece + size;
        rows += line_starts && starts_number(piece, end);
        for (const char *at = memchr(piece, '\n', size); at;
             at = memchr(at, '\n', (size_t)(end - at))) {
            rows += starts_number(++at, end);
        }
        line_starts = end[-1] == '\n' || (size > 1 && end[-2] == '\n' && !end[-1]);
        if (rows > FIRTREE_MAX_TAPS) {
            return report_error(
                report, input->path, 0,
                "there are more lines of numbers than the limit of %u taps in a path",
                FIRTREE_MAX_TAPS);
        }
    }
    return true;
}

typedef bool Adopt(Text *text, const char *path, char *bytes, size_t size, Report *report);

static bool read_text(const Input *input, Adopt *adopt, Text *text, Report *report)
{
    *text = (Text){input->path, NULL, 0};
    if (input->size > TEXT_MAX_BYTES) {
        return report_error(report, input->path, 0, "the file is past the limit of %d MiB for text",
                            TEXT_MAX_BYTES >> 20);
    }
    if (input->size / 2 > FIRTREE_MAX_TAPS && !has_few_enough_rows(input, report)) {
        return false;
    }
    const size_t size = (size_t)input->size;
    char *bytes = memory_take(size + 1, 1, report);
    if (!bytes || !input_read(input, 0, bytes, size, report)) {
        free(bytes);
        return false;
    }
    return adopt(text, input->path, bytes, size, report);
}

bool input_text(const Input *input, Text *text, Report *report)
{
    return read_text(input, text_adopt, text, report);
}

bool input_text_whole(const Input *input, Text *text, Report *report)
{
    return read_text(input, text_adopt_whole, text, report);
}
