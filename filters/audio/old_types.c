#include "filters/audio/old_types.h"

#include <stdlib.h>
#include <string.h>

enum { LOG_BYTES = 4096, NIST_HEAD = 1024, AVR_FRAMES_AT = 26, WVE_FRAMES_AT = 18 };
enum { VOC_FIRST_AT = 20, VOC_HEAD = 4, VOC_MOST_BLOCKS = 16 };
enum { VOC_END = 0, VOC_SOUND = 1, VOC_MORE_SOUND = 2, VOC_NEW_SOUND = 9 };

static uint64_t nist_frames(const View *view)
{
    static const char key[] = "sample_count -i ";
    char count[24] = "";
    const uint64_t end = view->start + NIST_HEAD;
    const uint64_t at = bytes_find(view->bytes, view->start, end, key);
    bytes_read(view->bytes, at + strlen(key), count, at < end ? sizeof count - 1 : 0);
    return strtoull(count, NULL, 10);
}

/* The samples are the last matrix in the log. */
static uint64_t mat5_frames(const char *log)
{
    static const char key[] = "Cols : ";
    uint64_t frames = 0;
    for (const char *at = strstr(log, key); at; at = strstr(at + 1, key)) {
        frames = strtoull(at + strlen(key), NULL, 10);
    }
    return frames;
}

/* libsndfile would play the heads of later blocks as samples, and lose its step among them. */
static bool voc_has_more_blocks(const View *view)
{
    Bytes *bytes = view->bytes;
    uint64_t at = view->start + bytes_number(bytes, view->start + VOC_FIRST_AT, 2, ORDER_LITTLE);
    uint64_t type = VOC_END;
    for (int count = 0; count < VOC_MOST_BLOCKS && type != VOC_SOUND && type != VOC_NEW_SOUND;
         count++) {
        type = bytes_number(bytes, at, 1, ORDER_LITTLE);
        at += VOC_HEAD + bytes_number(bytes, at + 1, 3, ORDER_LITTLE);
    }
    /* sox gives its one block as 8 bytes short, so samples may stand here. */
    const uint64_t past_sox = at + 3 * VOC_HEAD;
    return bytes_number(bytes, at, 1, ORDER_LITTLE) == VOC_MORE_SOUND &&
           bytes_reach(bytes, past_sox) == past_sox;
}

OldType old_type_check(const View *view, int container)
{
    char log[LOG_BYTES] = "";
    if (container == SF_FORMAT_VOC || container == SF_FORMAT_PAF || container == SF_FORMAT_MAT4 ||
        container == SF_FORMAT_MAT5 || container == SF_FORMAT_XI) {
        sf_command(view->sound, SFC_GET_LOG_INFO, log, sizeof log);
    }
    /* Those lines are libsndfile's own, and no tag's. */
    OldType old = {.cut_off = strstr(log, "\nSeems to be a truncated file.\n") ||
                              strstr(log, "\n*** File seems to be truncated. ") ||
                              strstr(log, "\n*** Warning : file seems to be truncated.\n")};
    if (container == SF_FORMAT_NIST) {
        old.frames = nist_frames(view);
    } else if (container == SF_FORMAT_MAT5) {
        old.frames = mat5_frames(log);
    } else if (container == SF_FORMAT_AVR || container == SF_FORMAT_WVE) {
        const uint64_t at = container == SF_FORMAT_AVR ? AVR_FRAMES_AT : WVE_FRAMES_AT;
        old.frames = bytes_number(view->bytes, view->start + at, 4, ORDER_BIG);
    } else if (container == SF_FORMAT_VOC && voc_has_more_blocks(view)) {
        old.fault = "it is a VOC file of many blocks, which would be garbled; convert it to WAV";
    }
    return old;
}
