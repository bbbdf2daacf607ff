/* A caller's filter, checked and indexed: its distinct responses, and the routes that use them. */
#ifndef FIRTREE_MATRIX_H
#define FIRTREE_MATRIX_H

#include "firtree/firtree.h"

typedef struct {
    const float *taps; /* the caller's: valid only while preparing */
    size_t length;
} Response;

typedef struct {
    uint32_t input;
    uint32_t response;
} Route;

/* One bit for each channel. */
typedef struct {
    uint64_t inputs;
    uint64_t outputs;
} Channels;

typedef struct {
    uint32_t inputs;
    uint32_t outputs;
    size_t longest;
    size_t response_count;
    Response *responses;
    Route *routes; /* by output */
    uint32_t first_route[FIRTREE_MAX_CHANNELS + 1];
} Matrix;

/* Leaves out empty paths and those to skipped outputs. Reads no tap. Needs no freeing on failure.
 */
firtree_status ft_matrix_init(Matrix *matrix, const firtree_filter *filter, uint64_t skip_outputs);

firtree_status ft_matrix_check_taps(const Matrix *matrix);

void ft_matrix_free(Matrix *matrix);

/* How many of a response's `count` taps from `first` on exist, without the zeros at their end. */
size_t ft_response_extent(const Response *response, size_t first, size_t count);

/* The channels of the routes that have anything but zeros among those taps. */
Channels ft_matrix_channels(const Matrix *matrix, size_t first, size_t count);

static inline const Route *routes_to(const Matrix *matrix, uint32_t output)
{
    return matrix->routes + matrix->first_route[output];
}

static inline uint64_t channel_bit(uint32_t channel)
{
    return UINT64_C(1) << channel;
}

static inline uint32_t first_channel(uint64_t channels)
{
    return (uint32_t)__builtin_ctzll(channels);
}

static inline bool has_channel(uint64_t channels, uint32_t channel)
{
    return channels >> channel & 1;
}

static inline size_t channel_count(uint64_t channels)
{
    return (size_t)__builtin_popcountll(channels);
}

/* Its place among `channels`. Without the instruction, a count of bits is a call worth saving. */
static inline size_t channel_rank(uint64_t channels, uint32_t channel)
{
    const uint64_t below = channel_bit(channel) - 1;
    return (channels & below) == below ? channel : channel_count(channels & below);
}

#endif
