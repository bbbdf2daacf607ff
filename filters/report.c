#include "filters/report.h"

#include <stdarg.h>
#include <stdio.h>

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

bool report_error(Report *report, const char *file, long line, const char *format, ...)
{
    if (!report->error[0]) {
        va_list arguments;
        va_start(arguments, format);
        compose(report->error, file, line, format, arguments);
        va_end(arguments);
    }
    return false;
}

void report_warning(Report *report, const char *file, long line, const char *format, ...)
{
    if (report->warning_count == REPORT_WARNINGS) {
        report->warnings_dropped++;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    compose(report->warnings[report->warning_count++], file, line, format, arguments);
    va_end(arguments);
}
