#include "plugin/convolver/reading.h"

#include "plugin/cures.h"

#include <stdio.h>
#include <string.h>

static bool has_need(const Report *report, Need need)
{
    bool found = report->error[0] && report->error_need == need;
    for (int index = 0; index < report->warning_count; index++) {
        found |= report->warning_needs[index] == need;
    }
    return found;
}

static bool is_commas(const char *format)
{
    return format && (strcmp(format, "csv") == 0 || strcmp(format, "decimal-comma") == 0);
}

/* Returns whether there was an answer. A format is of the filter file, never of one it includes. */
static bool answer_format(const Taps *taps, const Report *report, const float *values,
                          Questions *questions, LoadOptions *options)
{
    const bool raw =
        has_need(report, NEED_RAW_FORMAT) || (taps && strstr(taps->format, "raw ") == taps->format);
    const bool commas = has_need(report, NEED_COMMA_MEANING);
    if (options->format || options->files_tried->count != 1 || !(raw || commas)) {
        return false;
    }
    questions->open |= question_of(CONVOLVER_FILE_FORMAT);
    const char *format = file_formats[(size_t)values[CONVOLVER_FILE_FORMAT]];
    options->format = is_commas(format) == commas ? format : NULL;
    return options->format;
}

static bool answer_rate(const Taps *taps, const Report *report, const float *values,
                        Questions *questions, LoadOptions *options)
{
    const bool doubtful = has_need(report, NEED_FILTER_RATE) ||
                          (taps && (taps->rate_origin == RATE_ASSUMED || taps->part_assumed));
    const bool may_include_taps = taps && taps->rate_origin != RATE_STATED && taps->files.count > 1;
    if (options->filter_rate || !(doubtful || may_include_taps)) {
        return false;
    }
    questions->open |= doubtful ? question_of(CONVOLVER_FILE_RATE) : 0;
    questions->heeded |= question_of(CONVOLVER_FILE_RATE);
    options->filter_rate = file_rates[(size_t)values[CONVOLVER_FILE_RATE]];
    return options->filter_rate;
}

static bool answer_device(const Report *report, const float *values, Questions *questions,
                          LoadOptions *options)
{
    if (options->device || !has_need(report, NEED_DEVICE) || !questions->devices[0]) {
        return false;
    }
    questions->open |= question_of(CONVOLVER_DEVICE);
    if (!questions->device[0]) {
        questions_name_device(questions, (int)values[CONVOLVER_DEVICE], questions->device);
    }
    options->device = questions->device[0] ? questions->device : NULL;
    return options->device;
}

static bool answer_shelves(const Report *report, const float *values, Questions *questions,
                           LoadOptions *options)
{
    if (options->shelves || !has_need(report, NEED_SHELF_MEANING)) {
        return false;
    }
    questions->open |= question_of(CONVOLVER_SHELVES);
    options->shelves = (Shelves)values[CONVOLVER_SHELVES];
    return options->shelves;
}

Taps *read_with_answers(ReadFunction *read, const void *context, LoadOptions options,
                        const float *values, Questions *questions, Report *report)
{
    questions->open = questions->heeded = 0;
    questions->devices[0] = '\0';
    options.devices_found = questions->devices;
    options.devices_found_size = sizeof questions->devices;
    Taps *taps = NULL;
    do {
        taps_free(taps);
        memset(report, 0, sizeof *report);
        file_list_clear(options.files_tried);
        taps = read(context, options, report);
    } while (answer_format(taps, report, values, questions, &options) ||
             answer_device(report, values, questions, &options) ||
             answer_rate(taps, report, values, questions, &options) ||
             answer_shelves(report, values, questions, &options));
    questions->heeded |= questions->open;

    Cures cures = window_cures;
    if (!questions->devices[0]) {
        cures.of[NEED_DEVICE] = "a line such as \"Device: Speakers\" above this one would name it";
    }
    if (!(questions->open & question_of(CONVOLVER_FILE_FORMAT))) {
        cures.of[NEED_RAW_FORMAT] = "a WAV file of the taps would leave no doubt";
        cures.of[NEED_COMMA_MEANING] = "write decimal points, or part the columns by semicolons";
    }
    report_add_cures(report, &cures);
    return taps;
}
