/* Whatever saved state holds can be routed and shaped, or is refused. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Report *report = fuzz_report();
    Taps *taps = taps_from_blob(bytes, size, report);
    if (!taps) {
        fuzz_judge(taps, report);
        return 0;
    }
    const uint32_t choice = taps->file_channels;
    const LoadOptions options = {
        .rate = choice & 0x1000 ? 48000 : 0,
        .inputs = choice & 3,
        .outputs = choice >> 2 & 3,
        .shaping = {.trim = choice & 0x10,
                    .reverse = choice & 0x20,
                    .peak_latency = choice & 0x40,
                    .minimum_phase = choice & 0x80,
                    .length.frames = choice >> 8 & 3,
                    .pre_delay.frames = choice >> 10 & 3},
    };
    fuzz_judge(filter_derive(taps, &options, report), report);
    taps_free(taps);
    return 0;
}
