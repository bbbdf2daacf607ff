/* URIs and sizes that both the code and the Turtle state. */
#ifndef FIRTREE_PLUGIN_NAMES_H
#define FIRTREE_PLUGIN_NAMES_H

#define URI_PREFIX "urn:firtree:"
#define URI_MONO URI_PREFIX "mono"
#define URI_MONO_TO_STEREO URI_PREFIX "mono-to-stereo"
#define URI_STEREO URI_PREFIX "stereo"
#define URI_EQ_MONO URI_PREFIX "eq-mono"
#define URI_EQ_STEREO URI_PREFIX "eq-stereo"
#define URI_FILE URI_PREFIX "file"
#define URI_WINDOW URI_PREFIX "window"
#define URI_WATCH URI_PREFIX "Watch"

enum {
    PATH_BYTES = 4096,
    NOTIFY_BYTES = 65536 /* room for one of each message */
};

#endif
