/* What the command tells the user on standard error. */
#ifndef FIRTREE_CLI_MESSAGE_H
#define FIRTREE_CLI_MESSAGE_H

#include <stdint.h>

#include "filters/report.h"

/* Each prints one line, after "firtree: ". The first returns EXIT_FAILURE. */
__attribute__((format(printf, 1, 2))) int message_error(const char *format, ...);
__attribute__((format(printf, 1, 2))) void message_warning(const char *format, ...);

/* Prints the warnings and then any error. Returns the exit status that they call for. */
int message_report(const Report *report);

/* Puts ? for control characters: a file's name or content must not break a line or steer the
 * terminal. */
void message_make_plain(char *text);

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
