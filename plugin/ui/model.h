/* What the window knows of its plugin, and its way of changing that. */
#ifndef FIRTREE_PLUGIN_UI_MODEL_H
#define FIRTREE_PLUGIN_UI_MODEL_H

#include <lv2/ui/ui.h>

#include "filters/response.h"
#include "plugin/atom_messages.h"
#include "plugin/ports.h"

typedef struct {
    LV2UI_Write_Function write;
    LV2UI_Controller controller;
    LV2_URID_Map *map;
    const LV2UI_Touch *touch;           /* or NULL */
    const LV2UI_Request_Value *request; /* or NULL */
} HostLink;

typedef struct {
    const Variant *variant;
    HostLink host;
    Uris uris;
    float values[MAX_CONTROLS];
    bool heard; /* the plugin has sent its status */
    Status status;
    Response response;
    char path[PATH_BYTES];    /* as the plugin gives it */
    char cursor[PATH_BYTES];  /* the place in a folder: the last file tried, even if it failed */
    char notice[STATUS_TEXT]; /* a failure of the window's own, until the next load */
} Model;

void model_init(Model *model, const Variant *variant, HostLink host);

/* Asks the plugin to tell all, now and after each change. */
void model_watch(Model *model);

/* Takes a port event from the host. True if anything changed. */
bool model_receive(Model *model, uint32_t port, uint32_t size, uint32_t format, const void *buffer);

const Control *model_control(const Model *model, int port);

/* Tells the host that a control is held or let go, for its automation. */
void model_touch(Model *model, int port, bool held);

/* Changes a held control. */
void model_move(Model *model, int port, double value);

/* Holds, changes and lets go. */
void model_set(Model *model, int port, double value);

/* "" unloads. */
void model_load(Model *model, const char *path);

/* Loads the next (1) or previous (-1) filter in the folder. */
void model_step(Model *model, int direction);

/* False where the host has no file dialog to offer. */
bool model_request_file(Model *model);

#endif
