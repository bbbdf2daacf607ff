/* The layouts are those of the HDF5 File Format Specification, IV.A.2: the attribute message, and
 * the dataspace message within it. They are found by their pattern, which compressed data has by
 * chance about once in 10^15 bytes. */
#include "filters/formats/hdf5.h"

#include <string.h>

#include "filters/memory.h"

enum { ATTRIBUTE_MESSAGE = 12, ALLOWED_FLAGS = 5, MOST_RANK = 4, LONGEST_NAME = 4096 };
enum { LONGEST_MESSAGE = 65535, LOOK_AHEAD = 2 * LONGEST_MESSAGE, PIECE_BYTES = 1 << 20 };

static uint64_t number_at(const unsigned char *at, size_t bytes)
{
    uint64_t number = 0;
    while (bytes-- > 0) {
        number = number << 8 | at[bytes];
    }
    return number;
}

static bool dataspace_is_huge(const unsigned char *space)
{
    const unsigned version = space[0];
    const size_t rank = space[1];
    if (version < 1 || version > 2 || rank > MOST_RANK) {
        return false;
    }
    double values = 1;
    for (size_t axis = 0; axis < rank && values <= LONGEST_MESSAGE; axis++) {
        values *= (double)number_at(space + (version == 1 ? 8 : 4) + 8 * axis, 8);
    }
    return values > LONGEST_MESSAGE;
}

static bool attribute_is_huge(const unsigned char *attribute)
{
    const unsigned version = attribute[0];
    const size_t name_size = (size_t)number_at(attribute + 2, 2);
    const size_t type_size = (size_t)number_at(attribute + 4, 2);
    if ((version != 1 && version != 3) || attribute[1] > 3 || !name_size ||
        name_size > LONGEST_NAME) {
        return false;
    }
    const unsigned char *name = attribute + (version == 1 ? 8 : 9);
    const size_t padding = version == 1 ? 7 : 0;
    return !name[name_size - 1] && dataspace_is_huge(name + ((name_size + padding) & ~padding) +
                                                     ((type_size + padding) & ~padding));
}

/* A message's heading has four bytes, or six with its place in the order of creation. */
static bool has_huge_attribute(const unsigned char *bytes, size_t size)
{
    const unsigned char *end = bytes + size;
    for (const unsigned char *at = memchr(bytes, ATTRIBUTE_MESSAGE, size); at;
         at = memchr(at + 1, ATTRIBUTE_MESSAGE, (size_t)(end - at - 1))) {
        if (!(at[3] & ~ALLOWED_FLAGS) && (attribute_is_huge(at + 4) || attribute_is_huge(at + 6))) {
            return true;
        }
    }
    return false;
}

bool hdf5_check_attributes(const Input *input, Report *report)
{
    enum { ROOM = PIECE_BYTES + LOOK_AHEAD };
    unsigned char *bytes = memory_take(ROOM, 1, report);
    bool sound = bytes;
    for (uint64_t done = 0; sound && done < input->size; done += PIECE_BYTES) {
        const size_t size = input->size - done < ROOM ? (size_t)(input->size - done) : ROOM;
        memset(bytes + size, 0, ROOM - size);
        sound =
            input_read(input, done, bytes, size, report) &&
            (!has_huge_attribute(bytes, size < PIECE_BYTES ? size : PIECE_BYTES) ||
             report_error(report, input->path, 0,
                          "the file is damaged: an attribute claims more values than it holds"));
    }
    free(bytes);
    return sound;
}
