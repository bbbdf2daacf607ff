/* miniDSP's lists of taps: "b0 = 1," "b1 = -0.5," and so on. */
#include <string.h>

#include "filters/formats/evidence/stated_rate.h"
#include "filters/formats/formats.h"
#include "filters/formats/heading.h"
#include "filters/text/rows.h"

enum { LINES_TO_RECOGNISE = 64 };

/* Reads "b12 =" or "a1 =", and returns what follows, or NULL. */
static const char *read_name(const char *at, double *index)
{
    if (!(text_after(at, "b") || text_after(at, "a")) || !text_is_digit(at[1])) {
        return NULL;
    }
    at = text_number(at + 1, false, index);
    at = at ? text_skip_blanks(at) : "";
    return *at == '=' ? text_skip_blanks(at + 1) : NULL;
}

static bool find_first(const Text *text, Line *line)
{
    double index = 0;
    for (int count = 0; count < LINES_TO_RECOGNISE && row_next(text, line); count++) {
        if (read_name(row_next_field(line->text), &index)) {
            return true;
        }
    }
    return false;
}

bool minidsp_recognise(const Text *text)
{
    Line line = {0};
    return find_first(text, &line);
}

static bool read_line(const Text *text, Line line, float *taps, size_t *count, Report *report)
{
    for (const char *field = row_next_field(line.text); field;) {
        double index = 0;
        double tap = 0;
        const char *value = read_name(field, &index);
        const char *end = value ? row_number(value, COMMAS_DECIMAL, &tap) : NULL;
        if (value && text_after(field, "a")) {
            return report_biquads(text, line.number, report);
        }
        if (!end || !tap_is_sane(tap) || index != (double)*count) {
            return heading_is_not_recursive(text, line, report) &&
                   report_error(report, text->path, line.number,
                                "expected \"b%zu = \" and a number, not \"%.40s\"", *count, field);
        }
        taps[(*count)++] = (float)tap;
        field = row_next_field(end);
    }
    return true;
}

static size_t count_values(const Text *text, Line line)
{
    size_t count = 0;
    do {
        for (const char *at = line.text; *at && *at != '#'; at++) {
            count += *at == '=';
        }
    } while (count <= FIRTREE_MAX_TAPS && row_next(text, &line));
    return count;
}

Taps *minidsp_read(Reader *reader, const Text *text)
{
    Report *report = reader->report;
    Line line = {0};
    const size_t most = find_first(text, &line) ? count_values(text, line) : 0;
    Taps *taps = channels_new(text->path, 1, most, "miniDSP text", report);
    if (!taps) {
        return NULL;
    }
    size_t count = 0;
    bool good = stated_rate_settle(reader, text, line.number, taps);
    do {
        good = good && read_line(text, line, taps->impulses[0].taps, &count, report);
    } while (good && row_next(text, &line));
    taps->impulses[0].length = count;
    return taps_kept_if(good, taps);
}
