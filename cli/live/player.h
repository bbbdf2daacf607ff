/* The control side of the live client: a filter file that plays on a stream. Whatever fails here
 * leaves the filter that was playing. */
#ifndef FIRTREE_CLI_LIVE_PLAYER_H
#define FIRTREE_CLI_LIVE_PLAYER_H

#include "cli/filter_options.h"
#include "cli/live/processor.h"
#include "filters/watch.h"

typedef struct {
    FilterSettings filter;
    EngineSettings engine;
    StreamSettings stream;
    Patterns patterns;
    uint32_t channels; /* 0 leaves it to the filter */
    uint32_t threads;
    MixSettings mix;
    bool bypass;
} PlayerSettings;

typedef struct {
    PlayerSettings settings;
    /* Is given a filter's warnings before it can be heard. They are then out of the report. */
    void (*warn)(void *listener, const Report *report);
    void *listener;

    Stream *stream;
    Processor *processor;
    Watch *watch;

    char *path;
    Taps *taps; /* kept, so that a new period needs no file */
    firtree_plan plan;
    uint32_t period;        /* that the plan is for */
    uint32_t device_delay;  /* that the plan has left room for */
    uint32_t delay;         /* the plan's and the filter's own */
    firtree_status refusal; /* the engine's, if it was what failed */
    bool memory_locked;
} Player;

/* `player` holds its settings and its listener, and is otherwise zero. Close it after a failure
 * too. */
bool player_open(Player *player, const char *path, Report *report);
void player_close(Player *player);

/* Plays another file, or the same one as it is now, on the ports that there are. */
bool player_load(Player *player, const char *path, Report *report);

/* After the watch has told of a save. False without an error means that a writer cut in, and
 * that the watch will tell again. */
bool player_reload_saved(Player *player, Report *report);

/* After the stream's period or its device's delay, or its rate, has changed. */
bool player_follow_period(Player *player, Report *report);
bool player_follow_rate(Player *player, Report *report);

/* Whether the file must be loaded again for another output. */
bool player_depends_on_output(const Player *player);

/* After a change to the levels or the bypass in the settings. */
void player_apply_mix(Player *player);

/* The whole delay, with the device's where that is known: in frames, and in milliseconds. */
uint32_t player_delay(const Player *player);
double player_delay_ms(const Player *player);

#endif
