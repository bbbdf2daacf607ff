#include "filters/formats/heading.h"

#include <math.h>
#include <string.h>

#include "filters/formats/evidence/stated_rate.h"
#include "filters/formats/formats.h"
#include "filters/text/rows.h"

enum { MOST_TITLES = 64 };

bool report_biquads(const Text *text, long line, Report *report)
{
    return report_error(report, text->path, line,
                        "these are the coefficients of biquads (IIR), not FIR taps; export the "
                        "filter settings or the impulse response instead");
}

bool heading_is_not_recursive(const Text *text, Line line, Report *report)
{
    static const char *const signs[] = {"biquad", "denominator", "sos matrix"};
    const char *start = row_next_field(line.text);
    for (size_t sign = 0; start && sign < sizeof signs / sizeof *signs; sign++) {
        if (text_after(start, signs[sign])) {
            return report_biquads(text, line.number, report);
        }
    }
    const char *a1 = text_find(line.text, "a1");
    const bool column_names = a1 && text_find(a1, "a2") && text_find(line.text, "b0");
    return !column_names || report_biquads(text, line.number, report);
}

/* "2.0833E-5 // Sample interval (seconds)". False where the line is no such thing. */
static bool read_rew_value(const char *line, Heading *heading)
{
    static const char *const labels[] = {"Peak value",      "Peak index", "Response length",
                                         "Sample interval", "Start time", "Data offset"};
    const char *field = row_next_field(line);
    const char *slashes = strstr(line, "//");
    double value = 0;
    if (!field || !slashes || !text_number(field, true, &value)) {
        return false;
    }
    const char *label = text_skip_blanks(slashes + 2);
    if (text_after(label, "Sample interval")) {
        heading->rate = value > 0 ? fmax(round(1 / value), 1) : -1;
    } else if (text_after(label, "Response length")) {
        heading->length = value;
    }
    for (size_t index = 0; index < sizeof labels / sizeof *labels; index++) {
        heading->from_rew |= text_after(label, labels[index]) != NULL;
    }
    return heading->from_rew;
}

static bool is_letter(char letter)
{
    return (unsigned char)letter >= 0x80 || ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z');
}

/* What programs write where they have no number. */
static bool is_no_value(const char *field)
{
    static const char *const words[] = {"nan", "inf", "infinity", "n/a", "na", "null", "none"};
    field += *field == '-' || *field == '+';
    for (size_t index = 0; index < sizeof words / sizeof *words; index++) {
        const char *rest = text_after(field, words[index]);
        if (rest && !is_letter(*rest)) {
            return true;
        }
    }
    return *field == '#';
}

static bool holds_fraction(const char *line)
{
    for (const char *at = strchr(line, '.'); at; at = strchr(at + 1, '.')) {
        if (at > line && text_is_digit(at[-1]) && text_is_digit(at[1])) {
            return true;
        }
    }
    return false;
}

/* A line that starts like a number is a title only if a word or a date shows it: "48 kHz". A
 * damaged first tap must not pass for one. */
static bool is_title(const char *line)
{
    const char *field = row_next_field(line);
    double number = 0;
    const bool wide_digit = text_after(field, "\xEF\xBC") && (field[2] & 0xF0) == 0x90;
    if (is_no_value(field) || wide_digit) {
        return false;
    }
    if (!text_is_digit(field[strspn(field, "+-.")])) {
        return true;
    }
    const char *unit = text_number(field, true, &number);
    if (!unit || number != floor(number)) {
        return unit && text_after(text_skip_blanks(unit), "kHz");
    }
    const size_t end = strcspn(field, "#%/");
    for (size_t at = 0; at + 1 < end; at++) {
        const bool date = at == 4 && field[at] == '-' && strspn(field, "0123456789") == at;
        if (date || (is_letter(field[at]) && is_letter(field[at + 1]) && !is_no_value(field + at) &&
                     (at == 0 || !is_letter(field[at - 1])))) {
            return true;
        }
    }
    return false;
}

/* Passes "h =" before a bracket, as MATLAB, Python and C have it. */
static const char *after_assignment(const char *line)
{
    const char *equals = strchr(line, '=');
    const char *value = equals ? text_skip_blanks(equals + 1) : "";
    return (*value == '[' || *value == '{') && row_next_field(value) ? value : line;
}

static void note_comment(const Text *text, Line line, Heading *heading, Report *report)
{
    heading->from_rew |= text_find(line.text, "Impulse Response data saved by REW") != NULL;
    if (heading->from_rew && text_find(line.text, "IR is normalised")) {
        report_warning(
            report, text->path, line.number,
            "REW scaled this response to a peak of 1, so its gain is not the original's");
    }
}

bool heading_read(const Text *text, Heading *heading, Report *report)
{
    *heading = (Heading){0};
    int titles = 0;
    Line title = {.text = ""};
    for (Line line = {0}; titles < MOST_TITLES && text_next_line(text, &line);) {
        const char last = line.text[strlen(line.text) - 1];
        heading->bracketed |= last == '[' || last == '{';
        if (row_is_remark(line.text) || !row_next_field(line.text)) {
            note_comment(text, line, heading, report);
        } else if (read_rew_value(line.text, heading)) {
            if (heading->rate != 0 &&
                !taps_rate_within_limits(heading->rate, text->path, line.number, report)) {
                return false;
            }
        } else if (is_title(after_assignment(line.text))) {
            if (!heading_is_not_recursive(text, line, report)) {
                return false;
            }
            titles++;
            title = line;
        } else {
            if (holds_fraction(title.text) && !line_tells_rate(title.text)) {
                report_warning(report, text->path, title.number,
                               "\"%.40s\" is taken as a title, not as taps", title.text);
            }
            heading->first_row = line;
            heading->first_row.text = after_assignment(line.text);
            heading->bracketed |=
                *heading->first_row.text == '[' || *heading->first_row.text == '{';
            return true;
        }
    }
    return report_error(report, text->path, 0,
                        "the file holds no taps, and is in no other format that firtree knows");
}
