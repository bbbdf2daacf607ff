/* An EQ description with its includes, as one list of commands for the running rate. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_SCRIPT_H
#define FIRTREE_FILTERS_FORMATS_EQ_SCRIPT_H

#include "filters/design/curve.h"
#include "filters/design/section.h"
#include "filters/formats/reader.h"

enum { SCRIPT_MAX_COMMANDS = 16384, SCRIPT_MAX_DB = 200, CHANNEL_NAME = 32 };

typedef enum {
    /* These act on the selected channels. */
    COMMAND_GAIN,
    COMMAND_DELAY,
    COMMAND_SECTION,
    COMMAND_CURVE,
    COMMAND_TAPS,

    COMMAND_SELECT_NONE,
    COMMAND_SELECT, /* adds `channel` */
    COMMAND_ENTER,  /* an included file; COMMAND_LEAVE brings the selection back */
    COMMAND_LEAVE,
    COMMAND_COPY_TERM, /* `channel` is to hold `gain` times `source`, among other terms */
    COMMAND_COPY       /* carries out the terms before it, all at once */
} CommandKind;

typedef struct {
    CommandKind kind;
    const char *path; /* and line, for messages */
    long line;
    char channel[CHANNEL_NAME];
    char source[CHANNEL_NAME];
    double gain; /* linear */
    size_t delay;
    Section section;
    Curve curve;
    Taps *taps; /* channels at the running rate */
} Command;

typedef struct {
    Reader *reader;
    Report *report;
    uint32_t rate;
    const char *format; /* for people */
    Command *commands;
    size_t count;
    size_t stored_taps;
    size_t rooms;
    char **paths; /* of included files */
    size_t path_count;
    size_t other_lines; /* commands that add nothing to the list: Eval, and those skipped */
    bool skipped_some;  /* for an If or another device */
    bool part_assumed;  /* it names taps whose rate was assumed */
    bool by_device;     /* the device had a say */
} Script;

/* A line that is being read. */
typedef struct {
    Script *script;
    const Text *text;
    long line;
    bool from_rew;       /* the file has REW's heading */
    bool in_rew_header;  /* and its filters have not begun */
    bool shelves_warned; /* once a file is enough */
    bool colons_warned;

    /* Only in Equalizer APO's commands. */
    struct Scope *scope;
    struct Devices *devices;
    struct Conditions *conditions;
    bool other_device; /* the line is in a section that is not for ours */
    bool pre_mix;
} Place;

#define PLACE_ERROR(place, ...)                                                                    \
    (report_error((place)->script->report, (place)->text->path, (place)->line, __VA_ARGS__), false)
#define PLACE_WARNING(place, ...)                                                                  \
    report_warning((place)->script->report, (place)->text->path, (place)->line, __VA_ARGS__)

/* Appends a command with nothing else set. It may move at the next call. NULL on failure. */
Command *script_add(const Place *place, CommandKind kind);

/* Refuses one that is not stable. */
bool script_add_section(const Place *place, Section section);

/* Takes the taps over, on failure too, and brings them to the running rate. NULL is a failure. */
bool script_add_taps(const Place *place, Taps *taps);

/* Checks a point, and appends it to a curve. */
bool script_add_point(const Place *place, Curve *curve, double frequency, double gain);

/* Refuses a gain beyond SCRIPT_MAX_DB. */
bool script_check_gain(const Place *place, double db);

/* A copy of the path that lasts as long as the script. NULL on failure. */
const char *script_keep_path(Script *script, const char *path);

void script_free(Script *script);

#endif
