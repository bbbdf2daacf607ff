#include "engine/cost.h"

#include "engine/numbers.h"

#include <math.h>

static const float CALL = 18;
static const float CHANNEL_CALL = 4;

void ft_workload_init(Workload *workload, const Kernels *kernels, const Matrix *matrix,
                      size_t period)
{
    LengthClass classes[LENGTH_CLASSES] = {{0}};
    for (uint32_t output = 0; output < matrix->outputs; output++) {
        for (const Route *route = routes_to(matrix, output); route < routes_to(matrix, output + 1);
             route++) {
            const size_t length = matrix->responses[route->response].length;
            LengthClass *class = &classes[log2_up(length)];
            class->length = larger(class->length, length);
            class->routes++;
            class->channels.inputs |= channel_bit(route->input);
            class->channels.outputs |= channel_bit(output);
        }
    }
    for (size_t i = 0; i < matrix->response_count; i++) {
        classes[log2_up(matrix->responses[i].length)].responses++;
    }
    *workload = (Workload){.kernels = kernels, .period = period, .longest = matrix->longest};
    for (size_t i = 0; i < LENGTH_CLASSES; i++) {
        if (classes[i].routes > 0) {
            workload->classes[workload->class_count++] = classes[i];
        }
    }
}

Share ft_workload_share(const Workload *workload, size_t first, size_t count, size_t unit)
{
    Share share = {0};
    Channels channels = {0, 0};
    for (size_t i = 0; i < workload->class_count; i++) {
        const LengthClass *class = &workload->classes[i];
        share.filter_bytes += TAP_BYTES * (float)class->responses * (float)class->length;
        if (class->length > first) {
            share.most_units = divide_up(smaller(class->length - first, count), unit);
            share.routes += (float)class->routes;
            share.responses += (float)class->responses;
            share.route_units += class->routes * share.most_units;
            share.stored_units += class->responses * share.most_units;
            channels.inputs |= class->channels.inputs;
            channels.outputs |= class->channels.outputs;
        }
    }
    share.roominess = fmaxf(0, 1 - share.filter_bytes / MIDDLE_CACHE);
    share.inputs = (float)channel_count(channels.inputs);
    share.outputs = (float)channel_count(channels.outputs);
    return share;
}

float ft_cost_frame(const Workload *workload)
{
    const Share share = ft_workload_share(workload, 0, SIZE_MAX / 2, 1);
    const float channels = share.inputs + share.outputs;
    return (CALL + CHANNEL_CALL * channels) / (float)workload->period +
           channels * VECTOR_COPY / (float)workload->kernels->lanes;
}
