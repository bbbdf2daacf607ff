#include "filters/formats/convolver/archive.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#include <zip.h>

#include "filters/memory.h"
#include "filters/path.h"

enum { MOST_BYTES = 256 << 20, MOST_UNPACKED = 128 << 20, MOST_MEMBERS = 4096 };
enum { PIECE_BYTES = 16384 };

static bool report_fault(const char *path, int fault, Report *report)
{
    switch (fault) {
    case ZIP_ER_MEMORY:
        return memory_ran_out(report);
    case ZIP_ER_NOPASSWD:
    case ZIP_ER_ENCRNOTSUPP:
        return report_error(report, path, 0, "the zip has a password; pack it again without one");
    case ZIP_ER_COMPNOTSUPP:
    case ZIP_ER_MULTIDISK:
        return report_error(report, path, 0,
                            "the zip is split, or packed by an unusual method; pack it again as a "
                            "plain zip");
    default:
        return report_error(report, path, 0, "the zip is damaged or cut off");
    }
}

bool archive_open(Archive *archive, const Input *input, Report *report)
{
    *archive = (Archive){.path = input->path, .report = report};
    if (input->size > MOST_BYTES) {
        return report_error(report, input->path, 0,
                            "the file is past the limit of %d MiB for a zip", MOST_BYTES >> 20);
    }
    /* libzip closes the descriptor, unless it fails. */
    const int descriptor = fcntl(input->descriptor, F_DUPFD_CLOEXEC, 0);
    if (descriptor < 0) {
        return report_error(report, input->path, 0, "cannot read it: too many files are open");
    }
    int fault = ZIP_ER_OK;
    archive->zip = zip_fdopen(descriptor, 0, &fault);
    if (!archive->zip) {
        close(descriptor);
        return report_fault(input->path, fault, report);
    }
    archive->count = (size_t)zip_get_num_entries(archive->zip, 0);
    if (archive->count > MOST_MEMBERS) {
        archive_close(archive);
        return report_error(report, input->path, 0, "the zip has more files than the limit of %d",
                            MOST_MEMBERS);
    }
    return true;
}

void archive_close(Archive *archive)
{
    zip_discard(archive->zip);
    archive->zip = NULL;
}

const char *archive_name(const Archive *archive, size_t index)
{
    const char *name = zip_get_name(archive->zip, index, ZIP_FL_ENC_GUESS);
    return name && !text_after(path_name(name), "._") ? name : "";
}

uint64_t archive_size(const Archive *archive, size_t index)
{
    zip_stat_t status;
    return zip_stat_index(archive->zip, index, 0, &status) == 0 ? status.size : 0;
}

/* Joins with slashes alone, which some zips from Windows lack too, and follows "." and "..". */
static void join(const char *folder, const char *name, char path[PATH_MAX])
{
    char whole[2 * PATH_MAX];
    snprintf(whole, sizeof whole, "%.*s/%.*s", PATH_MAX - 1, folder, PATH_MAX - 1, name);
    size_t used = 0;
    char *rest = NULL;
    path[0] = '\0';
    for (char *part = strtok_r(whole, "/\\", &rest); part; part = strtok_r(NULL, "/\\", &rest)) {
        if (strcmp(part, "..") == 0) {
            used = (size_t)path_folder_length(path);
            used -= used > 0;
        } else if (strcmp(part, ".") != 0 && used + strlen(part) + 1 < PATH_MAX) {
            used += (size_t)snprintf(path + used, PATH_MAX - used, "%s%s", used ? "/" : "", part);
        }
        path[used] = '\0';
    }
}

/* The whole parts that two paths share at their ends. */
static size_t shared_parts(const char *one, const char *other)
{
    size_t parts = 0;
    for (const char *at = path_name(one); at;) {
        const size_t length = strlen(at);
        const size_t whole = strlen(other);
        if (whole < length || !text_equal(at, other + whole - length) ||
            (whole > length && other[whole - length - 1] != '/')) {
            break;
        }
        parts++;
        const char *slash = at > one ? memrchr(one, '/', (size_t)(at - one - 1)) : NULL;
        at = slash ? slash + 1 : at > one ? one : NULL;
    }
    return parts;
}

/* Higher is likelier, and 0 is another file. `wanted` is as seen from `folder`. */
static size_t likelihood(const char *member, const char *wanted, const char *folder)
{
    if (text_equal(member, wanted)) {
        return strcmp(member, wanted) == 0 ? SIZE_MAX : SIZE_MAX - 1;
    }
    const size_t parts = shared_parts(member, wanted);
    const char *below = text_after(member, folder);
    const bool beside = below && below == path_name(member);
    return parts ? 2 * parts + beside : 0;
}

bool archive_find(const Archive *archive, size_t from, const Text *text, long line,
                  const char *name, size_t *index)
{
    char folder[PATH_MAX];
    char wanted[PATH_MAX];
    join("", archive_name(archive, from), folder);
    folder[path_folder_length(folder)] = '\0';
    join(folder, name, wanted);
    const char *bare = path_name(wanted);
    size_t best = 0;
    size_t rival = 0;
    for (size_t other = 0; other < archive->count; other++) {
        const char *raw = archive_name(archive, other);
        const size_t length = strlen(raw);
        if (length < strlen(bare) || !text_equal(raw + length - strlen(bare), bare)) {
            continue;
        }
        char member[PATH_MAX];
        join("", raw, member);
        const size_t likely = likelihood(member, wanted, folder);
        if (likely > best) {
            best = likely;
            *index = rival = other;
        } else if (likely == best) {
            rival = other;
        }
    }
    if (!best) {
        return report_error(archive->report, text->path, line, "the zip holds no \"%.300s\"", name);
    }
    return rival == *index ||
           report_error(archive->report, text->path, line,
                        "\"%.300s\" could be \"%.300s\" or \"%.300s\"; name it from the folder of "
                        "this file",
                        name, archive_name(archive, *index), archive_name(archive, rival));
}

static bool report_no_room(const Member *member, Report *report)
{
    return report_error(report, member->path, 0, "there is not enough memory to unpack it");
}

/* Reading to the end makes libzip check the sum. The stated size may be a lie. */
static bool pour(zip_file_t *file, uint64_t size, int descriptor, const Member *member,
                 Report *report)
{
    char piece[PIECE_BYTES];
    for (uint64_t done = 0;;) {
        const zip_int64_t count = zip_fread(file, piece, sizeof piece);
        if (count <= 0 || (uint64_t)count > size - done) {
            return (count == 0 && done == size) ||
                   report_fault(member->path, zip_error_code_zip(zip_file_get_error(file)), report);
        }
        if (write(descriptor, piece, (size_t)count) != count) {
            return report_no_room(member, report);
        }
        done += (uint64_t)count;
    }
}

/* The limit on the size of files holds for one in memory too, and passing it ends the process. */
static int open_in_memory(uint64_t size)
{
    struct rlimit limit;
    const bool allowed = getrlimit(RLIMIT_FSIZE, &limit) != 0 || size <= limit.rlim_cur;
    return allowed ? memfd_create("zip member", MFD_CLOEXEC) : -1;
}

bool archive_unpack(Archive *archive, size_t index, Member *member)
{
    Report *report = archive->report;
    snprintf(member->path, sizeof member->path, "%.3000s/%.1000s", archive->path,
             archive_name(archive, index));
    const uint64_t size = archive_size(archive, index);
    if (size > MOST_UNPACKED - archive->unpacked) {
        return report_error(report, member->path, 0,
                            "with this the zip passes the limit of %d MiB unpacked; unpack it, and "
                            "load the file that you need",
                            MOST_UNPACKED >> 20);
    }
    archive->unpacked += size;
    zip_file_t *file = zip_fopen_index(archive->zip, index, 0);
    if (!file) {
        return report_fault(member->path, zip_error_code_zip(zip_get_error(archive->zip)), report);
    }
    const int descriptor = open_in_memory(size);
    const bool poured = descriptor < 0 ? report_no_room(member, report)
                                       : pour(file, size, descriptor, member, report);
    zip_fclose(file);
    if (!poured && descriptor >= 0) {
        close(descriptor);
    }
    return poured && input_adopt(&member->input, member->path, descriptor, report);
}
