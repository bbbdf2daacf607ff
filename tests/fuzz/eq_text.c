/* EQ commands and tables, as far as the mix of each channel. */
#include "filters/eq/commands.h"
#include "filters/eq/layout.h"
#include "filters/eq/mix.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const LoadOptions options = {.map_include = fuzz_include};
    Reader reader = {.options = &options, .report = fuzz_report()};
    Script script = {.reader = &reader, .report = reader.report, .rate = LOAD_DEFAULT_RATE};
    Mix mix = {0};
    Text text;
    const bool good = text_decode(&text, "fuzz", bytes, size, reader.report) &&
                      commands_or_table_read(&script, &text) &&
                      mix_follow(&mix, &script, 1 + size % 8, layout_needed(&script));
    fuzz_require(good == !reader.report->error[0], "there is a mix or an error, and not both");
    mix_free(&mix);
    script_free(&script);
    text_free(&text);
    file_list_clear(&reader.files);
    return 0;
}
