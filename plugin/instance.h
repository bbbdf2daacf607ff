/* One plugin instance. What run() reads in every call comes first, to share few cache lines. */
#ifndef FIRTREE_PLUGIN_INSTANCE_H
#define FIRTREE_PLUGIN_INSTANCE_H

#include "plugin/bounce.h"
#include "plugin/builder_thread.h"
#include "plugin/feeder.h"

#include <lv2/state/state.h>
#include <lv2/worker/worker.h>

typedef struct {
    /* The audio thread's own. */
    firtree_engine *engine;
    const float *inputs[MAX_AUDIO];
    float *outputs[MAX_AUDIO];
    const LV2_Atom_Sequence *control; /* both are NULL where the host maps no URIs */
    LV2_Atom_Sequence *notify;
    float *latency;
    LV2_URID sequence_type;
    uint32_t control_end;
    uint32_t first_later;  /* the first control after the audio ports */
    bool controls_in_rows; /* in an array on each side of those, as Ardour and Carla keep them */
    unsigned chores;
    uint32_t period;
    uint32_t odd_size;                   /* of the latest calls, where that is not the period */
    uint64_t odd_frames;                 /* in an unbroken run of such calls */
    uint32_t seen[MAX_CONTROLS];         /* the bits of each control, so that NaN equals itself */
    const float *controls[MAX_CONTROLS]; /* never NULL */

    Request posted;
    uint32_t loads_told;
    uint32_t edits_told;
    bool watched;
    bool has_run;
    bool bouncing;
    LV2_Atom_Forge forge;

    /* From the host's options, which may be set on any thread. */
    atomic_uint rate;
    atomic_uint new_period; /* or 0 */
    Bounce bounce;

    /* Fixed at instantiation. */
    const Variant *variant;
    const FamilyTable *family;
    float defaults[MAX_CONTROLS];
    double engine_rate;
    clockid_t maker; /* or 0 where that thread runs in real time */
    LV2_URID_Map *map;
    LV2_Worker_Schedule *schedule;
    Uris uris;

    BuilderLink link;
    Builder builder;
    BuilderThread thread;
    Feeder feeder; /* the audio thread's */
} Instance;

/* What the host's worker is sent. */
typedef struct {
    pthread_t sender;
} WorkOffer;

/* run.c */
void instance_activate(LV2_Handle handle);
void instance_run(LV2_Handle handle, uint32_t frames);

/* What the audio thread has yet to do. */
enum {
    CHORE_CONTROLS = 1 << 0,
    CHORE_WAKE = 1 << 1,
    CHORE_PERIOD = 1 << 2,
    CHORE_TELL_FILE = 1 << 3,
    CHORE_TELL_FILE_B = 1 << 4,
    CHORE_TELL_EDIT = 1 << 5,
    CHORE_TELL_STATUS = 1 << 6,
    CHORE_TELL_RESPONSE = 1 << 7,
    CHORE_TELL_PARTS = 1 << 8,
    CHORE_TELL_FEED = 1 << 9,
    CHORE_FEED = 1 << 10, /* stays while a window listens */
    CHORES_TELL_FILES = CHORE_TELL_FILE | CHORE_TELL_FILE_B,
    CHORES_TELL_DRAWING = CHORE_TELL_RESPONSE | CHORE_TELL_PARTS,
    CHORES_TELL = CHORES_TELL_FILES | CHORE_TELL_EDIT | CHORE_TELL_STATUS | CHORES_TELL_DRAWING |
                  CHORE_TELL_FEED
};

/* atom_ports.c [audio thread] */
void atom_ports_read(Instance *self);
void atom_ports_take_outcome(Instance *self);
void atom_ports_write(Instance *self);

/* state.c */
extern const LV2_State_Interface state_interface;

#endif
