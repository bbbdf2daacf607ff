#include "filters/formats/convolver/cfg.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "filters/memory.h"
#include "filters/text/words.h"

enum { LONGEST_DELAY_MS = 60000 };

typedef struct {
    const Text *text;
    Line line;
    Shelf *shelf;
    Cfg *cfg;
    uint32_t sound_rate; /* of the files so far, or 0 */
} Parser;

#define LINE_ERROR(parser, ...)                                                                    \
    (report_error((parser)->shelf->reader->report, (parser)->text->path, (parser)->line.number,    \
                  __VA_ARGS__),                                                                    \
     false)

/* A comma is neither a decimal mark nor a separator: "0,1" could be either. */
static bool take_field(const char **at, double *number)
{
    const char *rest = text_number(text_skip_blanks(*at), false, number);
    return take_rest(at, rest && (!*rest || rest != text_skip_blanks(rest)) ? rest : NULL);
}

static bool take_whole(const char **at, uint32_t *whole)
{
    double number = 0;
    const bool taken =
        take_field(at, &number) && number >= 0 && number <= 1e9 && number == floor(number);
    *whole = taken ? (uint32_t)number : 0;
    return taken;
}

bool cfg_next_line(const Text *text, Line *line)
{
    while (text_next_line(text, line)) {
        if (!at_end(line->text)) {
            return true;
        }
    }
    return false;
}

bool cfg_heading(const Text *text, CfgHeading *heading)
{
    Line line = {0};
    const char *at = cfg_next_line(text, &line) ? line.text : "";
    if (!take_whole(&at, &heading->rate) || !take_whole(&at, &heading->inputs) ||
        !take_whole(&at, &heading->outputs)) {
        return false;
    }
    at = text_skip_blanks(at);
    return at_end(at + strspn(at, "0123456789abcdefxABCDEFX"));
}

bool cfg_report_heading(const Text *text, Report *report)
{
    Line line = {0};
    return report_error(report, text->path, cfg_next_line(text, &line) ? line.number : 0,
                        "a Convolver filter starts with its rate, inputs, outputs and speaker "
                        "mask, as in \"48000 2 2 0\"");
}

void cfg_file_name(const char *line, char name[PATH_MAX])
{
    const size_t length = strnlen(line, PATH_MAX);
    const int quotes = length > 2 && line[0] == '"' && line[length - 1] == '"';
    snprintf(name, PATH_MAX, "%.*s", (int)length - 2 * quotes, line + quotes);
}

static bool step_to(Parser *parser, const char *what)
{
    const Line last = parser->line;
    if (cfg_next_line(parser->text, &parser->line)) {
        return true;
    }
    parser->line = last;
    return LINE_ERROR(parser, "the file ends here, and a line of %s should follow", what);
}

static bool parse_heading(Parser *parser)
{
    CfgHeading *heading = &parser->cfg->heading;
    if (!cfg_next_line(parser->text, &parser->line) || !cfg_heading(parser->text, heading)) {
        return cfg_report_heading(parser->text, parser->shelf->reader->report);
    }
    if (!heading->inputs || heading->inputs > FIRTREE_MAX_CHANNELS || !heading->outputs ||
        heading->outputs > FIRTREE_MAX_CHANNELS) {
        return LINE_ERROR(parser, "there must be from 1 to the limit of %d inputs and outputs",
                          FIRTREE_MAX_CHANNELS);
    }
    return taps_rate_within_limits(heading->rate, parser->text->path, parser->line.number,
                                   parser->shelf->reader->report);
}

/* People forget to add a 0 when they add a channel, and any number of zeros can mean only one
 * thing. */
static bool parse_delays(Parser *parser, const char *side, uint32_t channels, double *delays)
{
    if (!step_to(parser, "delays")) {
        return false;
    }
    const char *at = parser->line.text;
    size_t count = 0;
    bool all_zero = true;
    for (double delay = 0; take_field(&at, &delay); count++) {
        if (delay < 0 || delay > LONGEST_DELAY_MS) {
            return LINE_ERROR(parser, "a delay must be from 0 to %d ms", LONGEST_DELAY_MS);
        }
        delays[count % channels] = delay;
        all_zero &= delay == 0;
    }
    return (at_end(at) && (count == channels || all_zero)) ||
           LINE_ERROR(parser,
                      "this line should hold a delay in ms for each of the %u %ss, as in \"0 1.5\"",
                      channels, side);
}

/* "1.5" is channel 1 at half its level, "1.0" at all of it, and "-1.5" inverts it. */
static bool parse_weights(Parser *parser, const char *side, uint32_t channels, double *weights)
{
    if (!step_to(parser, "channels")) {
        return false;
    }
    const char *at = parser->line.text;
    for (double number = 0; take_field(&at, &number);) {
        double channel = 0;
        const double fraction = modf(fabs(number), &channel);
        if (channel >= channels) {
            return LINE_ERROR(parser,
                              "there is no %s %.0f, as the first line gives %u, counted from 0",
                              side, fmin(channel, 1e9), channels);
        }
        weights[(size_t)channel] += copysign(fraction == 0 ? 1 : fraction, number);
    }
    return at_end(at) ||
           LINE_ERROR(parser,
                      "this line should hold a path's %ss, each as channel.weight with a point, as "
                      "in \"0.0 1.5\"; \"%.*s\" is not one",
                      side, EXCERPT(at));
}

/* Raw taps are at the rate of the first line. */
static bool check_rate(Parser *parser, const Taps *sound, const char *name, long line)
{
    Report *report = parser->shelf->reader->report;
    const uint32_t stated = parser->cfg->heading.rate;
    const uint32_t rate = sound->rate_origin == RATE_STATED ? sound->rate : stated;
    if (parser->sound_rate && rate != parser->sound_rate) {
        return report_error(report, parser->text->path, line,
                            "\"%.300s\" is at %u Hz, but the files before it are at %u Hz", name,
                            rate, parser->sound_rate);
    }
    if (!parser->sound_rate && rate != stated) {
        report_warning(report, parser->text->path, line,
                       "\"%.300s\" is at %u Hz, which is used in place of the first line's %u Hz",
                       name, rate, stated);
    }
    parser->sound_rate = rate;
    return true;
}

static bool parse_path(Parser *parser, CfgPath *path)
{
    const CfgHeading *heading = &parser->cfg->heading;
    const long line = parser->line.number;
    char name[PATH_MAX];
    cfg_file_name(parser->line.text, name);
    if (!step_to(parser, "the file's channel")) {
        return false;
    }
    const char *at = parser->line.text;
    uint32_t channel = 0;
    if (!take_whole(&at, &channel) || !at_end(at)) {
        return LINE_ERROR(parser, "this line should hold the channel of \"%.300s\" to use, from 0",
                          name);
    }
    if (!parse_weights(parser, "input", heading->inputs, path->input_weights) ||
        !parse_weights(parser, "output", heading->outputs, path->output_weights)) {
        return false;
    }
    const Taps *sound = shelf_sound(parser->shelf, parser->text, line, name, channel);
    if (sound) {
        path->impulse = sound->impulses[channel];
    }
    return sound && check_rate(parser, sound, name, line);
}

static bool parse_paths(Parser *parser)
{
    Cfg *cfg = parser->cfg;
    if (!step_to(parser, "a filter's file name")) {
        return false;
    }
    do {
        if (cfg->path_count == TAPS_MAX_PATHS) {
            return LINE_ERROR(parser, "there are more paths than the limit of %d", TAPS_MAX_PATHS);
        }
        CfgPath *paths =
            memory_grow(cfg->paths, cfg->path_count, sizeof *paths, parser->shelf->reader->report);
        if (!paths) {
            return false;
        }
        cfg->paths = paths;
        paths[cfg->path_count] = (CfgPath){0};
        if (!parse_path(parser, &paths[cfg->path_count++])) {
            return false;
        }
    } while (cfg_next_line(parser->text, &parser->line));
    cfg->heading.rate = parser->sound_rate;
    return true;
}

bool cfg_parse(const Text *text, Shelf *shelf, Cfg *cfg)
{
    *cfg = (Cfg){0};
    Parser parser = {.text = text, .shelf = shelf, .cfg = cfg};
    if (text->size > CFG_MAX_BYTES) {
        return LINE_ERROR(&parser, "the file is past the limit of %d MiB for a Convolver file",
                          CFG_MAX_BYTES >> 20);
    }
    return parse_heading(&parser) &&
           parse_delays(&parser, "input", cfg->heading.inputs, cfg->input_delays) &&
           parse_delays(&parser, "output", cfg->heading.outputs, cfg->output_delays) &&
           parse_paths(&parser);
}
