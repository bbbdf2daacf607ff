/* What the window knows of its plugin, and its way of changing that. */
#ifndef FIRTREE_PLUGIN_UI_MODEL_H
#define FIRTREE_PLUGIN_UI_MODEL_H

#include <lv2/ui/ui.h>

#include "filters/response.h"
#include "plugin/atom_messages.h"
#include "plugin/ports.h"
#include "plugin/ui/analyser.h"
#include "plugin/ui/levels.h"
#include "plugin/ui/presets.h"

typedef struct {
    LV2UI_Write_Function write;
    LV2UI_Controller controller;
    LV2_URID_Map *map;
    const LV2UI_Touch *touch;           /* or NULL */
    const LV2UI_Request_Value *request; /* or NULL */
    const char *bundle;                 /* the folder; it is copied */
} HostLink;

typedef struct {
    const Variant *variant;
    HostLink host;
    Uris uris;
    float values[MAX_CONTROLS];
    bool heard; /* the plugin has sent its status */
    Status status;
    Response response;
    Response parts;                       /* a trace for each file of a blend, or none */
    char paths[FILE_COUNT][PATH_BYTES];   /* as the plugin gives them */
    char cursors[FILE_COUNT][PATH_BYTES]; /* the last files tried, even if they failed */
    char notice[STATUS_TEXT];             /* a failure of the window's own, until the next load */
    char bundle[PATH_BYTES];

    Feed feed; /* the latest */
    PeakLevels levels;
    Analyser *analyser; /* NULL while it is off */
    unsigned ticks_unfed;
    bool moving; /* the meters or the analyser have changed since they were painted */
} Model;

void model_init(Model *model, const Variant *variant, HostLink host);

/* An equaliser starts with its analyser on. Switch that off at the end, to free it. */
void model_switch_analyser(Model *model, bool on);

/* Asks the plugin to tell all, now and after each change. */
void model_watch(Model *model);

/* Keeps the feeds coming. Call it about 30 times a second, while the window is in sight. */
void model_listen(Model *model);

/* Takes a port event from the host. True if anything changed, other than what is `moving`. */
bool model_receive(Model *model, uint32_t port, uint32_t size, uint32_t format, const void *buffer);

/* The plugin's, or a likely one until it has told. */
double model_rate(const Model *model);

const Control *model_control(const Model *model, int port);

/* The name of a menu's row. False past the last. */
bool model_name_choice(const Model *model, int port, int index, char name[DEVICE_BYTES]);

/* Tells the host that a control is held or let go, for its automation. */
void model_touch(Model *model, int port, bool held);

/* Changes a held control. */
void model_move(Model *model, int port, double value);

/* Holds, changes and lets go. */
void model_set(Model *model, int port, double value);

/* Does what a host does with the same preset. */
void model_apply_preset(Model *model, const MenuPreset *preset);

/* "" unloads. */
void model_load(Model *model, FileSlot slot, const char *path);

/* The place in a folder, or "". The second file starts from the first one's. */
const char *model_cursor(const Model *model, FileSlot slot);

/* Loads the next (1) or previous (-1) filter in the folder. */
void model_step(Model *model, FileSlot slot, int direction);

/* False where the host has no file dialog to offer. */
bool model_request_file(Model *model, FileSlot slot);

#endif
