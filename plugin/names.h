/* URIs and sizes that both the code and the Turtle state. */
#ifndef FIRTREE_PLUGIN_NAMES_H
#define FIRTREE_PLUGIN_NAMES_H

#define URI_PREFIX "urn:firtree:"
#define URI_MONO "urn:firtree:mono"
#define URI_MONO_TO_STEREO "urn:firtree:mono-to-stereo"
#define URI_STEREO "urn:firtree:stereo"
#define URI_MATRIX_8 "urn:firtree:matrix-8"
#define URI_EQ_MONO "urn:firtree:eq-mono"
#define URI_EQ_STEREO "urn:firtree:eq-stereo"
#define URI_FILE "urn:firtree:file"
#define URI_FILE_B "urn:firtree:file-b"
#define URI_WINDOW "urn:firtree:window"
#define URI_WATCH "urn:firtree:Watch"

/* A convolver's two files. */
typedef enum { FILE_A, FILE_B, FILE_COUNT } FileSlot;

enum {
    PATH_BYTES = 4096,
    NOTIFY_BYTES = 65536 /* room for the largest message */
};

#endif
