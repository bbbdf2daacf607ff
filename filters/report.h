/* What a failed or doubtful step has to tell the user. Nothing here prints or allocates. */
#ifndef FIRTREE_FILTERS_REPORT_H
#define FIRTREE_FILTERS_REPORT_H

#include <stdbool.h>

enum { REPORT_TEXT = 4608, REPORT_WARNINGS = 8 }; /* room for a whole path and a sentence */

typedef struct {
    char error[REPORT_TEXT]; /* "FILE:LINE: cause", or "" */
    char warnings[REPORT_WARNINGS][REPORT_TEXT];
    int warning_count; /* those kept */
    int warnings_dropped;
} Report;

/* `file` may be NULL and `line` 0. The first error stays. Returns false, for `return`. */
__attribute__((format(printf, 4, 5))) bool report_error(Report *report, const char *file, long line,
                                                        const char *format, ...);

__attribute__((format(printf, 4, 5))) void report_warning(Report *report, const char *file,
                                                          long line, const char *format, ...);

#endif
