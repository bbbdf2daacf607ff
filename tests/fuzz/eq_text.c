/* EQ commands and tables, as far as the flow of each channel. */
#include "filters/formats/eq/commands.h"
#include "filters/formats/eq/flow.h"
#include "filters/formats/eq/layout.h"
#include "filters/formats/foreign.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const LoadOptions options = {.map_include = fuzz_include, .device = size % 2 ? "Desk" : NULL};
    Reader reader = read_begin(&options, fuzz_report());
    Script script = {.reader = &reader, .report = reader.report, .rate = LOAD_DEFAULT_RATE};
    Flow flow = {0};
    Text text;
    const bool good = text_decode(&text, "fuzz", bytes, size, reader.report) &&
                      commands_or_table_read(&script, &text) &&
                      flow_follow(&flow, &script, 1 + size % 8, layout_needed(&script));
    const int claims = foreign_is_peace(&text) + foreign_is_easyeffects(&text) +
                       foreign_is_poweramp(&text) + foreign_is_pipewire(&text) +
                       foreign_is_vdc(&text);
    fuzz_require(!claims || size > 4, "another program's preset takes a few bytes to show");
    fuzz_require(good == !reader.report->error[0], "there is a flow or an error, and not both");
    flow_free(&flow);
    script_free(&script);
    text_free(&text);
    file_list_clear(&reader.files);
    return 0;
}
