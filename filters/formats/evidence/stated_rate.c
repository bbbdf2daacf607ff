#include "filters/formats/evidence/stated_rate.h"

#include <math.h>

#include "filters/formats/evidence/series.h"
#include "filters/text/words.h"

/* A lower rate with no label is more likely a filter's cut-off. */
enum { LEAST_UNLABELLED = 44100, LABEL_TO_NUMBER = 12, ROUND_RATE = 25, RATE_DIGITS = 5 };

typedef enum { LABEL_NONE, LABEL_SHORT, LABEL_RATE, LABEL_INTERVAL } Label;

typedef struct {
    double rate; /* 0 where there is none */
    long line;
    double other; /* a second, that differs */
} Mention;

typedef struct {
    Mention labelled;   /* "Sample rate: 96000" */
    Mention unlabelled; /* "96 kHz" */
    Mention bare;       /* "room_96000" */
} Mentions;

static const char *after_letters(const char *at)
{
    while (is_letter(*at)) {
        at++;
    }
    return at;
}

static Label take_label(const char **at)
{
    const char *rest = text_after(*at, "sampl");
    if (rest) {
        take_rest(&rest, text_after(rest, "e"));
        take_rest(&rest, text_after(rest, "ing"));
        rest += strspn(rest, " _-");
        const bool rate = text_after(rest, "rate") || text_after(rest, "freq");
        const bool interval = text_after(rest, "interval") || text_after(rest, "period");
        if (rate || interval) {
            *at = after_letters(rest);
            return rate ? LABEL_RATE : LABEL_INTERVAL;
        }
    }
    if (take_word(at, "sampled at") || take_word(at, "Abtastrate") || take_word(at, "srate")) {
        return LABEL_RATE;
    }
    return take_word(at, "fs") || take_word(at, "sr") || take_word(at, "rate") ? LABEL_SHORT
                                                                               : LABEL_NONE;
}

/* "96000", "96 000 Hz", "44,1 kHz" or "48k". */
static double take_rate(const char **at, bool *has_unit)
{
    double rate = 0;
    double thousandths = 0;
    if (!take_number(at, &rate)) {
        ++*at;
    }
    if (rate < 1000 && **at == ' ' && strspn(*at + 1, "0123456789") == 3) {
        take_number(at, &thousandths);
        rate += thousandths / 1000;
    }
    const bool kilo = take_word(at, "kHz") || take_word(at, "k");
    *has_unit = kilo || take_word(at, "Hz");
    return round(kilo || usual_rate_near(1000 * rate, 1e-9) ? 1000 * rate : rate);
}

static double take_interval(const char **at)
{
    double interval = 0;
    take_number(at, &interval);
    uint32_t rate = 0;
    for (int unit = 1; !rate && interval > 0 && unit <= 1000000; unit *= 1000) {
        rate = usual_rate_near(unit / interval, 0.01);
    }
    return rate;
}

static void note(Mention *mention, double rate, long line)
{
    if (rate > 0 && mention->rate == 0) {
        *mention = (Mention){rate, line, 0};
    } else if (rate > 0 && rate != mention->rate) {
        mention->other = rate;
    }
}

static void find_mentions(Line line, Mentions *mentions)
{
    for (const char *at = line.text; *at;) {
        const Label label = is_letter(*at) ? take_label(&at) : LABEL_NONE;
        size_t gap = 0;
        while (label && gap < LABEL_TO_NUMBER && at[gap] && !text_is_digit(at[gap])) {
            gap++;
        }
        bool has_unit = false;
        if (label && text_is_digit(at[gap])) {
            at += gap;
            const double rate =
                label == LABEL_INTERVAL ? take_interval(&at) : take_rate(&at, &has_unit);
            /* "0 dB FS = 32768" is none. */
            const bool likely =
                rate >= FIRTREE_MIN_RATE && (has_unit || fmod(rate, ROUND_RATE) == 0);
            note(&mentions->labelled, label != LABEL_SHORT || likely ? rate : 0, line.number);
        } else if (text_is_digit(*at)) {
            const bool in_full = strspn(at, "0123456789") >= RATE_DIGITS;
            const double rate = take_rate(&at, &has_unit);
            const bool likely = (has_unit || in_full) && rate >= LEAST_UNLABELLED &&
                                usual_rate_near(rate, 0) && !take_word(&at, "taps");
            note(has_unit ? &mentions->unlabelled : &mentions->bare, likely ? rate : 0,
                 line.number);
        } else if (!label) {
            at = is_letter(*at) ? after_letters(at) : at + 1;
        }
    }
}

bool line_tells_rate(const char *line)
{
    Mentions mentions = {0};
    find_mentions((Line){.text = line}, &mentions);
    return mentions.labelled.rate != 0 || mentions.unlabelled.rate != 0;
}

bool stated_rate_settle(const Reader *reader, const Text *text, long first_row, Taps *taps)
{
    Mentions mentions = {0};
    for (Line line = {0}; text_next_line(text, &line);) {
        if (line.number < first_row || row_is_remark(line.text)) {
            find_mentions(line, &mentions);
        }
    }
    const Mention bare = mentions.bare;
    if (mentions.unlabelled.rate == 0 && bare.line < first_row && bare.other == 0 &&
        bare.rate != (double)taps_length(taps)) {
        mentions.unlabelled = bare;
    }
    const bool labelled = mentions.labelled.rate != 0;
    Mention found = labelled || taps->rate ? mentions.labelled : mentions.unlabelled;
    if (found.rate == 0 || found.rate == taps->rate) {
        return true;
    }
    Report *report = reader->report;
    const uint32_t given = reader->options->filter_rate;
    note(&found, taps->rate, found.line);
    if (given) {
        taps->rate = 0;
        if (labelled && found.other == 0 && given != found.rate) {
            report_warning(report, text->path, found.line,
                           "this says %.0f Hz, but the rate that was given, %u Hz, is used",
                           found.rate, given);
        }
    } else if (found.other != 0) {
        return report_error_need(report, NEED_FILTER_RATE, text->path, found.line,
                                 "the file's sample rate could be %.0f Hz or %.0f Hz", found.rate,
                                 found.other);
    } else if (found.rate < FIRTREE_MIN_RATE || found.rate > FIRTREE_MAX_RATE) {
        report_warning(report, text->path, found.line,
                       "a sample rate of %.0f Hz is outside the limits, so the taps are taken to "
                       "be at the running rate",
                       found.rate);
    } else {
        taps->rate = (uint32_t)found.rate;
        if (!labelled) {
            report_warning_need(report, NEED_FILTER_RATE, text->path, found.line,
                                "%u Hz is taken as the file's sample rate", taps->rate);
        }
    }
    return true;
}
