/* What a failed or doubtful step has to tell the user. Nothing here prints or allocates. */
#ifndef FIRTREE_FILTERS_REPORT_H
#define FIRTREE_FILTERS_REPORT_H

#include <stdbool.h>

enum { REPORT_TEXT = 4608, REPORT_WARNINGS = 8 }; /* room for a whole path and a sentence */

/* What would settle an error or a warning. The command and the window differ in how to supply it.
 */
typedef enum {
    NEED_NOTHING,
    NEED_PRESET_NAME,
    NEED_RAW_FORMAT,
    NEED_COMMA_MEANING,
    NEED_DEVICE,
    NEED_SHELF_MEANING,
    NEED_MATRIX_SIZE,
    NEED_TABLE_KIND,
    NEED_FILTER_RATE,
    NEED_LESS_GAIN,
    NEED_COUNT
} Need;

/* For each need, words that can follow the cause and a semicolon, or NULL. */
typedef struct {
    const char *of[NEED_COUNT];
} Cures;

typedef struct {
    char error[REPORT_TEXT]; /* "FILE:LINE: cause", or "" */
    char warnings[REPORT_WARNINGS][REPORT_TEXT];
    int warning_count; /* those kept */
    int warnings_dropped;
    Need error_need;
    Need warning_needs[REPORT_WARNINGS];
} Report;

/* `file` may be NULL and `line` 0. The first error stays. Returns false, for `return`. */
__attribute__((format(printf, 4, 5))) bool report_error(Report *report, const char *file, long line,
                                                        const char *format, ...);

__attribute__((format(printf, 4, 5))) void report_warning(Report *report, const char *file,
                                                          long line, const char *format, ...);

/* The same, for a cause that the user could settle. */
__attribute__((format(printf, 5, 6))) bool
report_error_need(Report *report, Need need, const char *file, long line, const char *format, ...);

__attribute__((format(printf, 5, 6))) void report_warning_need(Report *report, Need need,
                                                               const char *file, long line,
                                                               const char *format, ...);

/* For a warning that must be seen: drops the last one, if there is no room for another. */
void report_make_room(Report *report);

/* Puts its cure after each message that has a need, once. */
void report_add_cures(Report *report, const Cures *cures);

#endif
