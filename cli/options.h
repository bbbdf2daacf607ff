/* Options as tables, and the kinds of value that they take. */
#ifndef FIRTREE_CLI_OPTIONS_H
#define FIRTREE_CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "filters/report.h"

typedef struct Option Option;

/* Stores `text` in `field`, or reports what the option takes ("a whole number") as the error. */
typedef bool OptionReader(const Option *option, const char *text, void *field, Report *takes);

struct Option {
    const char *name;  /* without its dashes */
    const char *value; /* its name in the help, or NULL for a flag. "FILE" completes to paths. */
    OptionReader *read;
    size_t offset;    /* of the field, within the group's structure */
    const char *help; /* without a full stop; it is wrapped later */
    double least;     /* for counts and decibels */
    double most;
    const char *const *choices; /* then NULL. They are listed in the help, and completed. */
};

typedef struct {
    const char *title;     /* NULL goes on under the title before */
    const Option *options; /* then {0} */
    size_t offset;         /* of the group's structure, within the command's settings */
} OptionGroup;

/* "5ms", "0.5s" or a number of frames. */
typedef struct {
    bool given;
    bool in_seconds;
    double amount;
} Duration;

enum { TEXT_LIST_MAX = 64 };

typedef struct {
    const char *items[TEXT_LIST_MAX];
    size_t count;
} TextList;

/* The readers, by the type of their field. */
OptionReader option_flag;     /* bool */
OptionReader option_text;     /* const char * */
OptionReader option_list;     /* TextList, for an option that may be repeated */
OptionReader option_count;    /* uint32_t, from `least` to `most` */
OptionReader option_decibels; /* double, from `least` to `most`: "-6" or "-6dB" */
OptionReader option_choice;   /* int or an enum: the index in `choices` */
OptionReader option_duration; /* Duration */

/* The whole frames that fit in it, at most UINT32_MAX. */
uint32_t duration_frames(Duration duration, double rate);

/* Writes "a, b or c". */
void choices_join(const char *const *choices, char *text, size_t size);

#endif
