#include "filters/formats/eq/script.h"

#include <math.h>
#include <string.h>

#include "filters/memory.h"

enum { MAX_POINTS = 1 << 22, DEEPEST_POINT_DB = -1000 };

Command *script_add(const Place *place, CommandKind kind)
{
    Script *script = place->script;
    if (script->count == SCRIPT_MAX_COMMANDS) {
        (void)PLACE_ERROR(place, "an EQ may have at most %d commands", SCRIPT_MAX_COMMANDS);
        return NULL;
    }
    Command *commands =
        memory_grow(script->commands, script->count, sizeof(Command), script->report);
    if (!commands) {
        return NULL;
    }
    script->commands = commands;
    commands[script->count] =
        (Command){.kind = kind, .path = place->text->path, .line = place->line};
    return &commands[script->count++];
}

bool script_add_section(const Place *place, Section section)
{
    if (!section_is_stable(&section)) {
        return PLACE_ERROR(place, "these values make no stable filter");
    }
    Command *command = script_add(place, COMMAND_SECTION);
    if (command) {
        command->section = section;
    }
    return command;
}

bool script_add_taps(const Place *place, Taps *taps)
{
    Script *script = place->script;
    Command *command = taps ? script_add(place, COMMAND_TAPS) : NULL;
    if (!command) {
        taps_free(taps);
        return false;
    }
    command->taps = taps;
    if (taps->rate != script->rate && !taps_resample(taps, script->rate, script->report)) {
        return false;
    }
    script->stored_taps += taps->impulse_count * taps_length(taps);
    return script->stored_taps <= FIRTREE_MAX_STORED_TAPS / 2 ||
           PLACE_ERROR(place, "an EQ may convolve with at most %u taps in all",
                       FIRTREE_MAX_STORED_TAPS / 2);
}

bool script_check_gain(const Place *place, double db)
{
    return fabs(db) <= SCRIPT_MAX_DB ||
           PLACE_ERROR(place, "a gain may be at most %d dB up or down", SCRIPT_MAX_DB);
}

bool script_add_point(const Place *place, Curve *curve, double frequency, double gain)
{
    if (frequency < 0 || frequency > 1e9) {
        return PLACE_ERROR(place, "a frequency must be from 0 Hz to 1 GHz");
    }
    if (curve->count == MAX_POINTS) {
        return PLACE_ERROR(place, "a curve may have at most %d points", MAX_POINTS);
    }
    if (gain > 0 && !script_check_gain(place, gain)) {
        return false;
    }
    CurvePoint *points =
        memory_grow(curve->points, curve->count, sizeof(CurvePoint), place->script->report);
    if (!points) {
        return false;
    }
    points[curve->count] = (CurvePoint){frequency, fmax(gain, DEEPEST_POINT_DB), curve->count};
    *curve = (Curve){points, curve->count + 1};
    return true;
}

const char *script_keep_path(Script *script, const char *path)
{
    char **paths = memory_grow(script->paths, script->path_count, sizeof(char *), script->report);
    if (!paths) {
        return NULL;
    }
    script->paths = paths;
    char *copy = strdup(path);
    if (!copy) {
        memory_ran_out(script->report);
        return NULL;
    }
    paths[script->path_count++] = copy;
    return copy;
}

void script_free(Script *script)
{
    for (size_t i = 0; i < script->count; i++) {
        curve_free(&script->commands[i].curve);
        taps_free(script->commands[i].taps);
    }
    for (size_t i = 0; i < script->path_count; i++) {
        free(script->paths[i]);
    }
    free(script->commands);
    free(script->paths);
}
