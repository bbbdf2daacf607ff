/* A CamillaDSP file while it becomes a script, and the typed fields of its maps. */
#ifndef FIRTREE_FILTERS_FORMATS_CAMILLA_FIELDS_H
#define FIRTREE_FILTERS_FORMATS_CAMILLA_FIELDS_H

#include "filters/formats/camilla/tree.h"
#include "filters/formats/eq/script.h"
#include "filters/formats/shelf.h"

typedef struct {
    Script script;
    const Text *text;
    const Node *root;
    Shelf shelf;
    uint32_t own_rate; /* the file's; 0 where nobody gave one */
    uint32_t inputs;
    uint32_t channels; /* at the step being read */
    uint32_t widest;
    bool before_version_4;
    bool named_for_rate; /* the filter being read was chosen by $samplerate$ */
    size_t maps_read;
    uint64_t text_bytes; /* of the files of taps so far */
    bool failed;
    bool needs_own_rate; /* the failure is only that the script is for another */
} Pipeline;

/* After the pipeline's first failure the functions below give 0, "" or NULL, so `failed` needs one
 * look, at the end. A null field counts as a missing one. */
typedef struct {
    Pipeline *pipeline;
    const Node *map;
    Place place;
    const char *what; /* "a mixer" */
} Fields;

/* Reports an error at a node, and gives false. */
__attribute__((format(printf, 3, 4))) bool pipeline_fail(Pipeline *pipeline, const Node *node,
                                                         const char *format, ...);

/* Notes the outcome of a step that reports its own errors, and passes it on. */
bool pipeline_note(Pipeline *pipeline, bool good);

/* Whether the script is for another rate than the file's own. */
bool pipeline_rate_differs(const Pipeline *pipeline);

/* For what counts in frames. Gives up, for a second go at the file's own rate, unless this is it.
 */
bool pipeline_holds_frames(Pipeline *pipeline);

/* Fills in $samplerate$ and $channels$. Tells whether there was a $samplerate$. */
bool pipeline_expand(Pipeline *pipeline, const Node *name, char expanded[PATH_MAX]);

double node_number(Pipeline *pipeline, const Node *node, const char *what);
size_t node_whole(Pipeline *pipeline, const Node *node, const char *what, size_t least,
                  size_t most);

/* A missing map has no fields, and is blamed on `parent`. */
Fields fields_of(Pipeline *pipeline, const Node *map, const Node *parent, const char *what);

/* NULL where it is missing. It may be of any kind. */
Node *fields_find(const Fields *fields, const char *key);

/* These fail where it is missing. */
const Node *fields_need(const Fields *fields, const char *key, NodeKind kind);
double fields_number(const Fields *fields, const char *key);
double fields_positive(const Fields *fields, const char *key);
size_t fields_whole(const Fields *fields, const char *key, size_t least, size_t most);

/* These do not. The flag is then false, and the whole number and the choice are 0. */
const Node *fields_optional(const Fields *fields, const char *key, NodeKind kind);
double fields_number_or(const Fields *fields, const char *key, double otherwise);
size_t fields_whole_or_0(const Fields *fields, const char *key, size_t most);
bool fields_flag(const Fields *fields, const char *key);
size_t fields_choice(const Fields *fields, const char *key, const char *const *choices);

/* The linear gain that "gain", "scale", "inverted" and "mute" make. */
double fields_gain(const Fields *fields);

/* script_add(), at this map. NULL on failure. */
Command *fields_add_command(const Fields *fields, CommandKind kind);

/* The text of "type", which is needed. */
const char *fields_type(const Fields *fields);

/* Refuses that type, and gives false. */
bool fields_unknown_type(const Fields *fields);

/* Refuses a field that was not asked for, as CamillaDSP does. Tells whether all is still well. */
bool fields_end(const Fields *fields);

#endif
