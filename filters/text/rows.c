#include "filters/text/rows.h"

#include <string.h>

enum { LONGEST_INTEGER_TAP = 10, CLEAR_FRACTION = 4 }; /* digits */

static bool is_divider(char letter)
{
    switch (letter) {
    case ' ':
    case '\t':
    case ',':
    case ';':
    case '|':
    case '`':
    case '"':
    case '\'':
    case '[':
    case ']':
    case '{':
    case '}':
        return true;
    default:
        return false;
    }
}

bool row_is_spreadsheet_error(const char *at)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"};
    for (size_t index = 0; index < sizeof errors / sizeof *errors; index++) {
        if (text_after(at, errors[index])) {
            return true;
        }
    }
    return false;
}

static bool ends_row(const char *at)
{
    return !*at || (*at == '#' && !row_is_spreadsheet_error(at)) || *at == '%' ||
           (at[0] == '/' && at[1] == '/');
}

bool row_is_remark(const char *line)
{
    line += *line == '"';
    return *line == '*' || *line == '!' || ends_row(line);
}

const char *row_next_field(const char *at)
{
    while (is_divider(*at)) {
        at++;
    }
    return ends_row(at) ? NULL : at;
}

const char *row_number(const char *field, Commas commas, double *number)
{
    const char *end = text_number(field, commas == COMMAS_DECIMAL, number);
    return end && (is_divider(*end) || ends_row(end)) ? end : NULL;
}

static bool is_inner_comma(const char *at)
{
    return at[0] == ',' && text_is_digit(at[1]);
}

static const char *field_end(const char *at, bool with_comma)
{
    for (; !ends_row(at); at++) {
        if (with_comma && is_inner_comma(at)) {
            with_comma = false;
        } else if (is_divider(*at)) {
            break;
        }
    }
    return at;
}

size_t row_count_fields(const char *line, Commas commas, size_t most)
{
    size_t count = 0;
    for (const char *at = row_next_field(line); at && count <= most; count++) {
        at = row_next_field(field_end(at, commas == COMMAS_DECIMAL));
    }
    return count;
}

bool row_next(const Text *text, Line *line)
{
    while (text_next_line(text, line)) {
        if (text_is_digit(*line->text) ||
            (!row_is_remark(line->text) && row_next_field(line->text))) {
            return true;
        }
    }
    return false;
}

typedef struct {
    bool separate; /* some comma cannot be a decimal mark */
    bool decimal;  /* some line makes no sense as integers between commas */
    bool long_fraction;
    bool long_whole;
    Line doubtful; /* the first line with a comma between digits */
} Evidence;

static void weigh_pair(const char *field, const char *comma, const char *end, Evidence *evidence)
{
    const char *whole = field + (*field == '-' || *field == '+');
    const size_t digits = strspn(comma + 1, "0123456789");
    const bool negative_zero = *field == '-' && whole + 1 == comma && *whole == '0';
    const bool leading_zero = comma[1] == '0' && digits > 1;
    const bool exponent = comma + 1 + digits < end;
    evidence->separate |= whole + strspn(whole, "0123456789") != comma || is_inner_comma(end);
    evidence->decimal |= negative_zero || leading_zero || exponent || digits > LONGEST_INTEGER_TAP;
    evidence->long_fraction |= digits >= CLEAR_FRACTION;
    evidence->long_whole |= comma - whole > 1;
}

static void weigh_line(Line line, Evidence *evidence)
{
    size_t fields = 0;
    size_t pairs = 0;
    bool comma_divides = false;
    for (const char *at = row_next_field(line.text); at && !evidence->separate; fields++) {
        const char *end = field_end(at, true);
        const char *comma = memchr(at, ',', (size_t)(end - at));
        evidence->separate |= memchr(at, '.', (size_t)(end - at)) != NULL;
        if (comma) {
            weigh_pair(at, comma, end, evidence);
            pairs++;
        }
        evidence->separate |= *end == ',' && (end[1] == '-' || end[1] == '+');
        comma_divides |= *end == ',';
        at = row_next_field(end);
    }
    if (pairs && !evidence->doubtful.number) {
        evidence->doubtful = line;
    }
    const bool otherwise_divided = strpbrk(line.text, ";\"") || (fields > 1 && !comma_divides);
    evidence->decimal |= pairs ? otherwise_divided : fields == 1;
}

bool rows_judge_commas(const Text *text, Line first, Commas *commas, Report *report)
{
    Evidence evidence = {0};
    Line line = first;
    evidence.separate = !memchr(first.text, ',', (size_t)(text->data + text->size - first.text));
    do {
        weigh_line(line, &evidence);
    } while (!evidence.separate && row_next(text, &line));

    if (evidence.separate || !evidence.doubtful.number) {
        *commas = COMMAS_SEPARATE;
    } else if (evidence.decimal || (evidence.long_fraction && !evidence.long_whole)) {
        *commas = COMMAS_DECIMAL;
    } else {
        return report_error_need(report, NEED_COMMA_MEANING, text->path, evidence.doubtful.number,
                                 "\"%.40s\" could be one number or two", evidence.doubtful.text);
    }
    return true;
}
