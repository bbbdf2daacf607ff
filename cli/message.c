#include "cli/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void message_make_plain(char *text)
{
    for (char *letter = text; *letter; letter++) {
        if ((unsigned char)*letter < ' ' || *letter == '\x7f') {
            *letter = '?';
        }
    }
}

__attribute__((format(printf, 2, 0))) static void line_print(const char *kind, const char *format,
                                                             va_list values)
{
    char text[2 * REPORT_TEXT];
    vsnprintf(text, sizeof text, format, values);
    message_make_plain(text);
    fprintf(stderr, "firtree: %s%s\n", kind, text);
}

int message_error(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    line_print("", format, values);
    va_end(values);
    return EXIT_FAILURE;
}

void message_warning(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    line_print("warning: ", format, values);
    va_end(values);
}

int message_report(const Report *report)
{
    for (int index = 0; index < report->warning_count; index++) {
        message_warning("%s", report->warnings[index]);
    }
    if (report->warnings_dropped > 0) {
        message_warning("and %d more", report->warnings_dropped);
    }
    return report->error[0] ? message_error("%s", report->error) : EXIT_SUCCESS;
}
