/* Makes a file say which loudspeaker each channel is for. libsndfile knows too few layouts, so this
 * adds to what it writes. */
#ifndef FIRTREE_CLI_AUDIO_SPEAKERS_H
#define FIRTREE_CLI_AUDIO_SPEAKERS_H

#include "cli/audio_type.h"

/* Refuses a type that would give the channels to other loudspeakers, and warns of one that loses
 * the layout. */
bool audio_speakers_admit(const AudioType *type, AudioLayout layout, const char *path,
                          Report *report);

/* Before any samples. */
void audio_speakers_state(SNDFILE *sound, const AudioType *type, AudioLayout layout);

/* Whether libsndfile's writes need audio_speakers_amend(). */
bool audio_speakers_need_amending(const AudioType *type, AudioLayout layout);

/* By how much a header grows that libsndfile goes back to, so that its positions are off. */
int64_t audio_speakers_header_growth(const AudioType *type, AudioLayout layout);

/* Only writes that start before this position are amended, and they grow by at most so much. */
enum { AMENDED_BEFORE = 44, AMENDMENT_BYTES = 64 };

/* Amends what libsndfile is about to write at `position`, and returns its new size. There must be
 * room for AMENDMENT_BYTES more. */
size_t audio_speakers_amend(const AudioType *type, AudioLayout layout, int64_t position,
                            uint8_t *bytes, size_t size);

#endif
