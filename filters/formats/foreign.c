#include "filters/formats/foreign.h"

#include <string.h>

enum { LINES_LOOKED_AT = 4096 };

/* Comments do not count. */
static bool has_line(const Text *text, const char *const *words, bool at_start)
{
    Line line = {0};
    for (int seen = 0; seen < LINES_LOOKED_AT && text_next_line(text, &line); seen++) {
        for (const char *const *word = words; *word && *line.text != '#'; word++) {
            if (at_start ? text_after(line.text, *word) : strstr(line.text, *word)) {
                return true;
            }
        }
    }
    return false;
}
#define HAS_ANY(text, ...) has_line(text, (const char *const[]){__VA_ARGS__, NULL}, false)
#define STARTS_A_LINE(text, ...) has_line(text, (const char *const[]){__VA_ARGS__, NULL}, true)

static bool is_json(const Text *text)
{
    Line line = {0};
    return text_next_line(text, &line) && (*line.text == '{' || *line.text == '[');
}

bool foreign_is_peace(const Text *text)
{
    return STARTS_A_LINE(text, "[Frequencies", "[Gains", "[Qualities") ||
           (STARTS_A_LINE(text, "[General]", "[Speakers]") &&
            STARTS_A_LINE(text, "PreAmp=", "SpeakerId"));
}

bool foreign_is_easyeffects(const Text *text)
{
    return is_json(text) &&
           HAS_ANY(text, "\"plugins_order\"", "\"equalizer#", "\"convolver#", "\"band0\"");
}

bool foreign_is_poweramp(const Text *text)
{
    return is_json(text) && HAS_ANY(text, "\"bands\"") && HAS_ANY(text, "\"parametric\"");
}

bool foreign_is_pipewire(const Text *text)
{
    return HAS_ANY(text, "libpipewire-module-", "filter.graph", "filter-graph", "context.modules");
}

bool foreign_is_vdc(const Text *text)
{
    return STARTS_A_LINE(text, "SR_44100:", "SR_48000:");
}
