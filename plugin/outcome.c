#include "plugin/outcome.h"

#include <stdio.h>
#include <string.h>

void outcome_describe(Outcome *outcome, const Taps *taps, const firtree_plan *plan)
{
    Status *status = &outcome->status;
    if (!taps) {
        memset(status, 0, offsetof(Status, error));
        return;
    }
    status->latency = (uint32_t)(plan->delay + taps->latency);
    status->taps = (uint32_t)taps_length(taps);
    status->plan = *plan;
    status->plan.cpu = NULL;
    snprintf(status->cpu, sizeof status->cpu, "%s", plan->cpu);
    snprintf(status->format, sizeof status->format, "%s", taps->format);
    status->file_rate = taps->rate_origin <= RATE_GIVEN ? (float)taps->file_rate : 0;
    status->rate_assumed = taps->rate_origin == RATE_ASSUMED;
    status->file_channels = taps->file_channels;
    status->inputs_used = status->outputs_used = 0;
    for (const TapsPath *path = taps->paths; path < taps->paths + taps->path_count; path++) {
        status->inputs_used =
            path->input < status->inputs_used ? status->inputs_used : path->input + 1;
        status->outputs_used =
            path->output < status->outputs_used ? status->outputs_used : path->output + 1;
    }
}

static void add_line(char *text, const char *line)
{
    size_t used = strlen(text);
    if (used > 0 && used < STATUS_TEXT - 1) {
        text[used++] = '\n';
    }
    const size_t length = strnlen(line, STATUS_TEXT - 1 - used);
    memcpy(text + used, line, length);
    text[used + length] = '\0';
}

void outcome_ask(Outcome *outcome, const Questions *const *questions)
{
    Questions all = {.open = 0};
    for (; *questions; questions++) {
        const uint32_t open = all.open | (*questions)->open;
        if ((open & ~all.open) & question_of(CONVOLVER_DEVICE)) {
            all = **questions;
        }
        all.open = open;
    }
    outcome->status.questions = all;
}

static void add_warnings(char *warnings, const Report *report, const char *logged,
                         LV2_Log_Logger *logger)
{
    for (int i = 0; i < report->warning_count; i++) {
        if (strstr(warnings, report->warnings[i])) {
            continue;
        }
        if (!strstr(logged, report->warnings[i])) {
            lv2_log_warning(logger, "firtree: %s\n", report->warnings[i]);
        }
        add_line(warnings, report->warnings[i]);
    }
    if (report->warnings_dropped > 0) {
        add_line(warnings, "There are more warnings than these.");
    }
}

void outcome_conclude(Outcome *outcome, const Report *const *reports, bool has_filter,
                      LV2_Log_Logger *logger)
{
    Status *status = &outcome->status;
    char warnings[STATUS_TEXT] = "";
    const char *error = "";
    for (; *reports; reports++) {
        add_warnings(warnings, *reports, status->warnings, logger);
        if (!error[0]) {
            error = (*reports)->error;
        } else if ((*reports)->error[0]) {
            add_line(warnings, (*reports)->error);
        }
    }
    if (error[0] && strcmp(status->error, error) != 0) {
        lv2_log_error(logger, "firtree: %s\n", error);
    }
    memcpy(status->warnings, warnings, sizeof warnings);
    snprintf(status->error, sizeof status->error, "%s", error);
    status->state = error[0] ? STATUS_FAILED : has_filter ? STATUS_READY : STATUS_EMPTY;
}
