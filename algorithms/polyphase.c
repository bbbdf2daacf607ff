#include "algorithms/polyphase.h"

#include "modules/integers.h"

Polyphase polyphase_of(Ratio ratio, size_t lead)
{
    const uint32_t divisor = (uint32_t)common_divisor(ratio.up, ratio.down);
    const size_t span = (size_t)ratio.up * (ratio.down / divisor);
    return (Polyphase){.ratio = ratio,
                       .inputs = ratio.down / divisor,
                       .outputs = ratio.up / divisor,
                       .span = span,
                       .padding = round_up(lead, span) - lead,
                       .lead_blocks = divide_up(lead, span)};
}

static int64_t tap_of(const Polyphase *polyphase, Subfilter subfilter, size_t index)
{
    return subfilter.first + (int64_t)(index * polyphase->span);
}

Subfilter polyphase_subfilter(const Polyphase *polyphase, const firtree_path *path, uint32_t input,
                              uint32_t output)
{
    Subfilter subfilter = {.first = (int64_t)output * polyphase->ratio.down -
                                    (int64_t)input * polyphase->ratio.up -
                                    (int64_t)polyphase->padding};
    const int64_t reach = (int64_t)path->length - subfilter.first;
    for (subfilter.length = reach > 0 ? divide_up((size_t)reach, polyphase->span) : 0;
         subfilter.length > 0; subfilter.length--) {
        const int64_t last = tap_of(polyphase, subfilter, subfilter.length - 1);
        if (last >= 0 && (!path->taps || path->taps[last] != 0)) {
            break;
        }
    }
    return subfilter;
}

void polyphase_gather(const Polyphase *polyphase, const firtree_path *path, Subfilter subfilter,
                      float *taps)
{
    for (size_t index = 0; index < subfilter.length; index++) {
        const int64_t tap = tap_of(polyphase, subfilter, index);
        taps[index] = tap < 0 ? 0 : path->taps[tap];
    }
}
