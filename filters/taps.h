/* A loaded filter: responses, and the paths of a matrix that use them. Not for the audio thread. */
#ifndef FIRTREE_FILTERS_TAPS_H
#define FIRTREE_FILTERS_TAPS_H

#include <firtree/firtree.h>

#include "filters/report.h"

enum { TAPS_MAX_PATHS = FIRTREE_MAX_CHANNELS * FIRTREE_MAX_CHANNELS, TAPS_NAME = 64 };

/* One impulse response, of at least one tap. Any number of paths may use it. */
typedef struct {
    float *taps;
    size_t length;
} Impulse;

typedef struct {
    uint32_t input; /* from 0 */
    uint32_t output;
    uint32_t impulse; /* its index */
} TapsPath;

typedef enum {
    RATE_STATED,   /* by the file */
    RATE_GIVEN,    /* by the user, for a file that has none */
    RATE_ASSUMED,  /* nobody said, so it is the running rate */
    RATE_DESIGNED, /* a description, worked out at the running rate */
} RateOrigin;

/* From a jconvolver file; "" where it gives none. */
typedef struct {
    char name[TAPS_NAME];
    char connection[4 * TAPS_NAME];
} TapsPort;

typedef struct {
    char client[TAPS_NAME];
    char server[TAPS_NAME];
    TapsPort inputs[FIRTREE_MAX_CHANNELS];
    TapsPort outputs[FIRTREE_MAX_CHANNELS];
} TapsPorts;

typedef struct {
    char *name; /* an included file's key for IncludeMap, which outlasts a move; otherwise "" */
    char *path; /* what was opened */
} FileEntry;

/* The first is the filter file itself. A preset has none. */
typedef struct {
    FileEntry *entries;
    size_t count;
} FileList;

typedef struct {
    /* Both are 0 while the impulses are still a file's channels, in order, with no paths. */
    uint32_t inputs;
    uint32_t outputs;
    TapsPath *paths; /* at most one for each input and output */
    size_t path_count;
    Impulse *impulses;
    size_t impulse_count;

    uint32_t rate;
    size_t latency;       /* frames of the taps' own delay that a host should make up for */
    bool latency_is_lead; /* it is only the frames that resampling put in front */

    char format[TAPS_NAME]; /* for people: "WAV, 24-bit", "REW impulse text" */
    uint32_t file_channels; /* before picking and routing; 0 for a matrix or a description */
    uint32_t file_rate;     /* before resampling */
    RateOrigin rate_origin;
    bool part_assumed; /* a description names taps whose rate was assumed */
    bool follows_rate; /* for another running rate, the file may give other taps */
    bool by_device;    /* another sound device may get other taps from the same file */
    TapsPorts *ports;  /* or NULL */
    FileList files;
} Taps;

/* ---- Building. A failure is in the report: no memory, or a limit, before the memory is taken. */

/* No paths yet. The rate counts as stated. */
Taps *taps_new(uint32_t inputs, uint32_t outputs, uint32_t rate, const char *format,
               Report *report);

/* No impulses, paths or ports yet, but described as `taps` are, and from the same files. */
Taps *taps_new_like(const Taps *taps, Report *report);

/* Appends an impulse of zeros, whose index is `impulse_count - 1`. NULL on failure. */
float *taps_add_impulse(Taps *taps, size_t length, Report *report);

bool taps_add_copy(Taps *taps, Impulse impulse, Report *report);

/* Cuts an impulse, or pads it with zeros. Its taps may move. */
bool taps_resize_impulse(Taps *taps, size_t impulse, size_t length, Report *report);

/* Makes the path from `input` to `output` use an impulse. */
bool taps_connect(Taps *taps, uint32_t input, uint32_t output, size_t impulse, Report *report);

/* Frees the impulses that no path uses. The others may change their index. */
void taps_drop_unused(Taps *taps);

/* The limits, for a reader that can name the line. `file` may be NULL and `line` 0. */
bool taps_within_limits(uint64_t longest, uint64_t stored, const char *file, long line,
                        Report *report);
bool taps_rate_within_limits(double rate, const char *file, long line, Report *report);

Taps *taps_copy(const Taps *taps, Report *report);

/* NULL is allowed. */
void taps_free(Taps *taps);

/* Returns the taps if all is good, and otherwise frees them and returns NULL. */
Taps *taps_kept_if(bool good, Taps *taps);

/* ---- Using ---- */

/* NULL where there is no such path. */
const Impulse *taps_find(const Taps *taps, uint32_t input, uint32_t output);

/* That of the longest impulse. */
size_t taps_length(const Taps *taps);

/* The taps of all impulses together. */
size_t taps_stored(const Taps *taps);

/* The file's path, or NULL, for messages. */
const char *taps_path(const Taps *taps);

/* The engine's view of routed taps, good while they stay as they are. The caller frees it with
 * free(). NULL where there is no memory. */
firtree_filter *taps_view(const Taps *taps, Report *report);

/* firtree_prepare() on that view. NULL on failure. */
firtree_prepared *taps_prepare(const Taps *taps, const firtree_options *options, Report *report);

/* ---- As bytes, for saved state: versioned, and the same on every machine ---- */

/* Everything but `files`, `ports` and `follows_rate` is kept. */
size_t taps_blob_size(const Taps *taps);
void taps_to_blob(const Taps *taps, void *blob);

/* Takes any bytes, at any alignment. NULL on failure. */
Taps *taps_from_blob(const void *blob, size_t size, Report *report);

/* ---- Lists of files ---- */

/* Copies both texts. An entry that is there already is not added again. */
bool file_list_add(FileList *list, const char *name, const char *path, Report *report);
bool file_list_copy(FileList *to, const FileList *from, Report *report);

/* Keeps only the first `count`. */
void file_list_cut(FileList *list, size_t count);

/* Frees the entries, and leaves the list empty. */
void file_list_clear(FileList *list);

#endif
