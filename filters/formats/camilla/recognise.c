/* Apart from the reader, so that a build without libyaml can name the format. */
#include <string.h>

#include "filters/formats/camilla/camilla.h"
#include "filters/path.h"
#include "filters/text/words.h"

enum { LINES_LOOKED_AT = 256 };

/* In lower case alone, unlike the commands and headings of other formats. */
static bool opens_section(const char *line)
{
    static const char *const sections[] = {"devices", "filters", "mixers", "pipeline"};
    for (size_t index = 0; index < sizeof sections / sizeof *sections; index++) {
        const size_t length = strlen(sections[index]);
        if (strncmp(line, sections[index], length) != 0) {
            continue;
        }
        const char *at = line + length;
        if (take_mark(&at, ':') && (at_end(at) || strchr("{[&", *text_skip_blanks(at)))) {
            return true;
        }
    }
    return false;
}

/* Under another name than YAML's, a title such as "filters:" is not enough. */
bool camilla_recognise(const Text *text)
{
    const bool named_so =
        path_has_extension(text->path, "yml") || path_has_extension(text->path, "yaml");
    bool has_section = false;
    bool has_type = false;
    Line line = {0};
    for (int count = 0; count < LINES_LOOKED_AT && text_next_line(text, &line);) {
        if (!at_end(line.text)) {
            has_section |= opens_section(line.text) || (named_so && strstr(line.text, "pipeline"));
            has_type |= strstr(line.text, "type:") != NULL;
            count++;
        }
    }
    return has_section && (named_so || has_type);
}
