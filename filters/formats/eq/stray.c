#include "filters/formats/eq/stray.h"

#include "filters/text/words.h"

static bool is_comment(const char *line)
{
    return strchr("#;*%!'", *line) || text_after(line, "//") || text_after(line, "```");
}

/* Such as REW's header has, and as people put above their filters. */
static bool is_label(const char *line)
{
    static const char *const labels[] = {"Author",      "Comment", "Created", "Date",  "Dated",
                                         "Description", "http",    "https",   "Model", "Name",
                                         "Note",        "Notes",   "Source",  "Title", "Version"};
    for (size_t index = 0; index < sizeof labels / sizeof *labels; index++) {
        const char *at = line;
        if (take_word(&at, labels[index]) && take_mark(&at, ':')) {
            return true;
        }
    }
    return false;
}

bool stray_is_mistyped(const char *line)
{
    if (is_comment(line) || is_label(line)) {
        return false;
    }
    const char *at = line;
    if (take_word(&at, "Filter") && !at[strspn(at, " \t0123456789")]) {
        return true;
    }
    const char *frequency = text_find(line, "Fc ");
    double number = 0;
    return has_word(line, "Fc") && !has_word(line, "OFF") &&
           (has_word(line, "ON") ||
            (frequency && take_number(&frequency, &number) && has_word(frequency, "Q")));
}

static bool has_amount(const char *line)
{
    for (const char *at = line; *at; at++) {
        const char *unit = at + 1;
        if (text_is_digit(*at) && (take_word(&unit, "dB") || take_word(&unit, "ms"))) {
            return true;
        }
    }
    return false;
}

static bool is_row_of_numbers(const char *line)
{
    return !line[strspn(line, "0123456789+-., \t;")] && strpbrk(line, "0123456789") &&
           strpbrk(line, " \t,;");
}

bool stray_read(const Place *place, const char *line, bool starts_as_command)
{
    if (stray_is_mistyped(line)) {
        return PLACE_ERROR(place, "\"%.*s\" is no command; %s", EXCERPT(line),
                           !is_letter(*line) && has_word(line, "Filter")
                               ? "take away what stands before \"Filter\""
                               : "is a word misspelt, or a colon missing?");
    }
    if (is_comment(line) || is_label(line)) {
        return true;
    }
    const char *after_word = line + strcspn(line, " \t:");
    const char *after_number = after_word + strspn(after_word, " \t0123456789");
    const bool has_key = is_letter(*line) && (take_mark(&after_word, ':') ||
                                              (!place->in_rew_header && *after_number == ':'));
    /* REW puts the user's notes and the measurement's name above the filters. */
    if (has_key || (!place->in_rew_header &&
                    (starts_as_command || has_amount(line) || is_row_of_numbers(line)))) {
        PLACE_WARNING(place, "\"%.*s\" is not a known command, and is left out", EXCERPT(line));
    }
    return true;
}
