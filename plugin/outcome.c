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
    status->file_rate = taps->rate_origin == RATE_STATED ? (float)taps->file_rate : 0;
    status->file_channels = taps->file_channels;
}

static void add_line(char *text, const char *line)
{
    const size_t used = strlen(text);
    snprintf(text + used, STATUS_TEXT - used, "%s%s", used ? "\n" : "", line);
}

void outcome_conclude(Outcome *outcome, const Report *report, bool has_filter,
                      LV2_Log_Logger *logger)
{
    Status *status = &outcome->status;
    char warnings[STATUS_TEXT] = "";
    for (int i = 0; i < report->warning_count; i++) {
        if (!strstr(status->warnings, report->warnings[i])) {
            lv2_log_warning(logger, "firtree: %s\n", report->warnings[i]);
        }
        add_line(warnings, report->warnings[i]);
    }
    if (report->warnings_dropped > 0) {
        add_line(warnings, "There are more warnings than these.");
    }
    if (report->error[0] && strcmp(status->error, report->error) != 0) {
        lv2_log_error(logger, "firtree: %s\n", report->error);
    }
    memcpy(status->warnings, warnings, sizeof warnings);
    status->error[0] = '\0';
    add_line(status->error, report->error);
    status->state = report->error[0] ? STATUS_FAILED : has_filter ? STATUS_READY : STATUS_EMPTY;
}
