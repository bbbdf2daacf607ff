#include "filters/formats/reader.h"

uint32_t reader_running_rate(const Reader *reader)
{
    const LoadOptions *options = reader->options;
    return options->rate          ? options->rate
           : options->filter_rate ? options->filter_rate
                                  : LOAD_DEFAULT_RATE;
}

bool reader_text(Reader *reader, const char *path, Text *text)
{
    Input input;
    *text = (Text){path, NULL, 0};
    if (!input_open(&input, path, reader->report)) {
        return false;
    }
    const bool read = input_text(&input, text, reader->report);
    input_close(&input);
    return read;
}

Taps *reader_channels(Reader *reader, const char *path)
{
    Input input;
    if (!input_open(&input, path, reader->report)) {
        return NULL;
    }
    Taps *taps = reader->read_channels(reader, &input);
    input_close(&input);
    return taps;
}
