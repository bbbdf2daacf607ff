#include "filters/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 4, 0))) static void compose(char *text, const char *file, long line,
                                                          const char *format, va_list arguments)
{
    /* The name is cut, not the cause. */
    int used = 0;
    if (file && line > 0) {
        used = snprintf(text, REPORT_TEXT, "%.4096s:%ld: ", file, line);
    } else if (file) {
        used = snprintf(text, REPORT_TEXT, "%.4096s: ", file);
    }
    vsnprintf(text + used, REPORT_TEXT - (size_t)used, format, arguments);
}

__attribute__((format(printf, 5, 0))) static void add_error(Report *report, Need need,
                                                            const char *file, long line,
                                                            const char *format, va_list arguments)
{
    if (!report->error[0]) {
        report->error_need = need;
        compose(report->error, file, line, format, arguments);
    }
}

__attribute__((format(printf, 5, 0))) static void add_warning(Report *report, Need need,
                                                              const char *file, long line,
                                                              const char *format, va_list arguments)
{
    if (report->warning_count == REPORT_WARNINGS) {
        report->warnings_dropped++;
        return;
    }
    report->warning_needs[report->warning_count] = need;
    compose(report->warnings[report->warning_count++], file, line, format, arguments);
}

bool report_error(Report *report, const char *file, long line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_error(report, NEED_NOTHING, file, line, format, arguments);
    va_end(arguments);
    return false;
}

void report_warning(Report *report, const char *file, long line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_warning(report, NEED_NOTHING, file, line, format, arguments);
    va_end(arguments);
}

bool report_error_need(Report *report, Need need, const char *file, long line, const char *format,
                       ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_error(report, need, file, line, format, arguments);
    va_end(arguments);
    return false;
}

void report_warning_need(Report *report, Need need, const char *file, long line, const char *format,
                         ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_warning(report, need, file, line, format, arguments);
    va_end(arguments);
}

void report_make_room(Report *report)
{
    if (report->warning_count == REPORT_WARNINGS) {
        report->warning_count--;
        report->warnings_dropped++;
    }
}

static void add_cure(char *text, Need *need, const Cures *cures)
{
    const size_t used = strlen(text);
    if (used && cures->of[*need]) {
        snprintf(text + used, REPORT_TEXT - used, "; %s", cures->of[*need]);
        *need = NEED_NOTHING;
    }
}

void report_add_cures(Report *report, const Cures *cures)
{
    add_cure(report->error, &report->error_need, cures);
    for (int index = 0; index < report->warning_count; index++) {
        add_cure(report->warnings[index], &report->warning_needs[index], cures);
    }
}
