#include "engine/matrix.h"

#include "engine/numbers.h"

#include <stdlib.h>
#include <string.h>

static firtree_status check_sizes(const firtree_filter *filter)
{
    if (!filter || filter->size != sizeof *filter || (filter->path_count && !filter->paths)) {
        return FIRTREE_BAD_ARGUMENT;
    }
    if (filter->inputs < 1 || filter->inputs > FIRTREE_MAX_CHANNELS || filter->outputs < 1 ||
        filter->outputs > FIRTREE_MAX_CHANNELS ||
        filter->path_count > (size_t)FIRTREE_MAX_CHANNELS * FIRTREE_MAX_CHANNELS) {
        return FIRTREE_BAD_CHANNELS;
    }
    for (size_t i = 0; i < filter->path_count; i++) {
        const firtree_path *path = &filter->paths[i];
        if (path->input >= filter->inputs || path->output >= filter->outputs) {
            return FIRTREE_BAD_CHANNELS;
        }
        if (path->length > FIRTREE_MAX_TAPS) {
            return FIRTREE_PATH_TOO_LONG;
        }
    }
    return filter->latency > FIRTREE_MAX_TAPS ? FIRTREE_PATH_TOO_LONG : FIRTREE_OK;
}

static uint32_t find_or_add_response(Matrix *matrix, const firtree_path *path)
{
    for (uint32_t i = 0; path->taps && i < matrix->response_count; i++) {
        if (matrix->responses[i].taps == path->taps &&
            matrix->responses[i].length == path->length) {
            return i;
        }
    }
    matrix->responses[matrix->response_count] = (Response){path->taps, path->length};
    return (uint32_t)matrix->response_count++;
}

firtree_status ft_matrix_init(Matrix *matrix, const firtree_filter *filter, uint64_t skip_outputs)
{
    const firtree_status status = check_sizes(filter);
    if (status != FIRTREE_OK) {
        return status;
    }
    *matrix = (Matrix){.inputs = filter->inputs, .outputs = filter->outputs};
    matrix->responses = calloc(filter->path_count + 1, sizeof *matrix->responses);
    matrix->routes = calloc(filter->path_count + 1, sizeof *matrix->routes);
    if (!matrix->responses || !matrix->routes) {
        ft_matrix_free(matrix);
        return FIRTREE_NO_MEMORY;
    }

    uint32_t routes = 0;
    for (uint32_t output = 0; output < filter->outputs; output++) {
        for (size_t i = 0; i < filter->path_count && !has_channel(skip_outputs, output); i++) {
            const firtree_path *path = &filter->paths[i];
            if (path->output == output && path->length > 0) {
                matrix->routes[routes++] = (Route){path->input, find_or_add_response(matrix, path)};
                matrix->longest = larger(matrix->longest, path->length);
            }
        }
        matrix->first_route[output + 1] = routes;
    }

    uint64_t stored = 0;
    for (size_t i = 0; i < matrix->response_count; i++) {
        stored += matrix->responses[i].length;
    }
    if (stored > FIRTREE_MAX_STORED_TAPS) {
        ft_matrix_free(matrix);
        return FIRTREE_TOO_MANY_TAPS;
    }
    return FIRTREE_OK;
}

/* By bits, since a signalling NaN must not trap in the caller's floating-point mode. */
static uint32_t magnitude_bits(const float *tap)
{
    uint32_t bits;
    memcpy(&bits, tap, sizeof bits);
    return bits & 0x7FFFFFFF;
}

firtree_status ft_matrix_check_taps(const Matrix *matrix)
{
    for (size_t i = 0; i < matrix->response_count; i++) {
        const Response *response = &matrix->responses[i];
        if (!response->taps) {
            return FIRTREE_BAD_ARGUMENT;
        }
        uint32_t carries = 0;
        for (size_t k = 0; k < response->length; k++) {
            carries |= magnitude_bits(&response->taps[k]) + 0x00800000;
        }
        if (carries >> 31) { /* only the highest exponent carries that far */
            return FIRTREE_BAD_TAP;
        }
    }
    return FIRTREE_OK;
}

void ft_matrix_free(Matrix *matrix)
{
    free(matrix->responses);
    free(matrix->routes);
    *matrix = (Matrix){0};
}

size_t ft_response_extent(const Response *response, size_t first, size_t count)
{
    count = first < response->length ? smaller(count, response->length - first) : 0;
    while (count > 0 && magnitude_bits(&response->taps[first + count - 1]) == 0) {
        count--;
    }
    return count;
}

Channels ft_matrix_channels(const Matrix *matrix, size_t first, size_t count)
{
    Channels channels = {0, 0};
    for (uint32_t output = 0; output < matrix->outputs; output++) {
        for (const Route *route = routes_to(matrix, output); route < routes_to(matrix, output + 1);
             route++) {
            if (ft_response_extent(&matrix->responses[route->response], first, count) > 0) {
                channels.inputs |= channel_bit(route->input);
                channels.outputs |= channel_bit(output);
            }
        }
    }
    return channels;
}
