/* The bytes of a file or a pipe, by their position. A pipe's are held until they are let go. */
#ifndef FIRTREE_FILTERS_AUDIO_BYTES_H
#define FIRTREE_FILTERS_AUDIO_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Past the end of anything, with room to add to it. */
#define BYTES_ENDLESS (UINT64_C(1) << 61)

enum { BYTES_MOST_HELD = 64 << 20 };

typedef struct {
    int descriptor;
    bool piped;
    uint64_t size; /* BYTES_ENDLESS until a pipe has ended */
    int error;     /* the number of the first, which ends the bytes */

    uint8_t *held;
    size_t room;
    uint64_t held_from;
    uint64_t held_to;
    uint64_t needed_from;
} Bytes;

Bytes bytes_open(int descriptor);
void bytes_close(Bytes *bytes);

/* Gives `until`, or the size if that is less. It waits for a pipe to get that far. */
uint64_t bytes_reach(Bytes *bytes, uint64_t until);

/* Returns how many there were. */
size_t bytes_read(Bytes *bytes, uint64_t at, void *to, size_t count);

/* Whether this text stands there. It has at most 64 bytes. */
bool bytes_match(Bytes *bytes, uint64_t at, const char *text);

/* The first position from `from` and before `before` at which the text starts, or `before`. */
uint64_t bytes_find(Bytes *bytes, uint64_t from, uint64_t before, const char *text);

typedef enum { ORDER_LITTLE, ORDER_BIG } ByteOrder;

/* Of up to 8 bytes; 0 past the end. */
uint64_t bytes_number(Bytes *bytes, uint64_t at, size_t width, ByteOrder order);

/* Nothing before this position will be asked for again. */
void bytes_let_go(Bytes *bytes, uint64_t before);

#endif
