/* The messages between a plugin and its window. All are atom objects.
 *
 * To the plugin, on PORT_CONTROL:
 *     patch:Set      of urn:firtree:file or file-b to a path: load it. An empty path unloads.
 *     patch:Get      asks for the patch:Set below.
 *     firtree:Watch  asks for the first four below, now and after each change.
 *     firtree:Listen asks for feeds, for a short while. firtree:data is a chunk with a FeedWish.
 *
 * From the plugin, on PORT_NOTIFY:
 *     patch:Set         each file that a convolver would save
 *     firtree:Status    firtree:data is a chunk with a Status
 *     firtree:Response  firtree:data is a chunk for response_unpack(); empty with no file
 *     firtree:Parts     the same, with a trace for each file of a blend
 *     firtree:Feed      firtree:data is a chunk with the start of a Feed
 *
 * Only the patch messages are public. The window comes from the same build as the plugin. */
#ifndef FIRTREE_PLUGIN_ATOM_MESSAGES_H
#define FIRTREE_PLUGIN_ATOM_MESSAGES_H

#include "plugin/convolver/controls.h"
#include "plugin/feed.h"
#include "plugin/names.h"

#include <firtree/firtree.h>
#include <lv2/atom/forge.h>
#include <lv2/urid/urid.h>

enum { STATUS_TEXT = PATH_BYTES + 512 };

typedef enum {
    STATUS_EMPTY,   /* no file: the input passes through */
    STATUS_LOADING, /* the other fields still tell of the filter that plays */
    STATUS_READY,
    STATUS_FAILED /* see `error`; any earlier filter plays on, and `taps` is then not 0 */
} StatusState;

typedef struct {
    uint32_t state;
    float rate;
    uint32_t period;
    uint32_t latency;  /* frames */
    uint32_t taps;     /* in the longest path; 0 with no filter, and then there is no plan */
    firtree_plan plan; /* its `cpu` is NULL: see the next field */
    char cpu[8];
    char format[64];
    float file_rate; /* 0 where the file has none */
    uint32_t file_channels;
    uint32_t inputs_used; /* up to the last port that has a path */
    uint32_t outputs_used;
    uint32_t rate_assumed;
    float lag; /* frames by which `align` has brought the second file forward */
    uint32_t inverted;
    char error[STATUS_TEXT];
    char warnings[STATUS_TEXT]; /* a line each */
    Questions questions;
} Status;

typedef struct {
    LV2_URID atom_chunk;
    LV2_URID atom_event_transfer;
    LV2_URID atom_float;
    LV2_URID atom_int;
    LV2_URID atom_long;
    LV2_URID atom_object;
    LV2_URID atom_path;
    LV2_URID atom_string;
    LV2_URID atom_urid;
    LV2_URID patch_get;
    LV2_URID patch_set;
    LV2_URID patch_property;
    LV2_URID patch_value;
    LV2_URID state_changed;
    LV2_URID files[FILE_COUNT];
    LV2_URID watch;
    LV2_URID listen;
    LV2_URID feed;
    LV2_URID status;
    LV2_URID response;
    LV2_URID parts;
    LV2_URID data;
} Uris;

void uris_map(Uris *uris, LV2_URID_Map *map);

/* The writers return false where the forge runs out of room. None of these allocates. */
bool message_write_empty(LV2_Atom_Forge *forge, LV2_URID type);
bool message_write_file(LV2_Atom_Forge *forge, const Uris *uris, FileSlot slot, const char *path);
bool message_write_data(LV2_Atom_Forge *forge, const Uris *uris, LV2_URID type, const void *bytes,
                        size_t size);

/* An object's type, or 0 for any other atom. */
LV2_URID message_type(const Uris *uris, const LV2_Atom *atom);

/* The path in a patch:Set of this file, or NULL. `*length` gets its length: it may lack an end. */
const char *message_read_file(const Uris *uris, const LV2_Atom *atom, FileSlot slot,
                              size_t *length);

/* The chunk in a message of this type, or NULL. */
const void *message_read_data(const Uris *uris, const LV2_Atom *atom, LV2_URID type, size_t *size);

/* False for any other message. */
bool message_read_status(const Uris *uris, const LV2_Atom *atom, Status *status);
bool message_read_feed(const Uris *uris, const LV2_Atom *atom, Feed *feed);

#endif
