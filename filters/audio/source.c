#include "filters/audio_source.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filters/audio/part.h"

enum { SAMPLE_BYTES = 4 }; /* of a float and of an integer alike */

struct AudioDecoder {
    Bytes bytes;
    Part part;
    bool ended;
};

static bool fail(AudioSource *source, const char *cause)
{
    snprintf(source->error, sizeof source->error, "%s", cause);
    return false;
}

static bool fail_in_system(AudioSource *source, int error)
{
    char cause[128];
    return fail(source, error == ESPIPE ? "it needs seeking, so it cannot come through a pipe"
                                        : strerror_r(error, cause, sizeof cause));
}

bool audio_source_open(AudioSource *source, int descriptor, const char *path)
{
    AudioDecoder *decoder = calloc(1, sizeof *decoder);
    *source = (AudioSource){.decoder = decoder};
    if (!decoder) {
        return fail(source, "there is not enough memory");
    }
    decoder->bytes = bytes_open(descriptor);
    Part *part = &decoder->part;
    const int error = part_open(part, &decoder->bytes, 0, path);
    if (decoder->bytes.error) {
        return fail_in_system(source, decoder->bytes.error);
    }
    if (error != SF_ERR_NO_ERROR) {
        source->unknown_type = error == SF_ERR_UNRECOGNISED_FORMAT && part->kind == PART_OTHER;
        return fail(source, sf_error_number(error));
    }
    if (part->old.fault) {
        return fail(source, part->old.fault);
    }
    source->format = part->info.format;
    source->rate = part->info.samplerate;
    source->channels = part->info.channels;
    source->speakers = part->order.speakers;
    source->frames = decoder->bytes.piped || part_next(part) ? AUDIO_LENGTH_UNKNOWN : part->frames;
    return true;
}

void audio_source_close(AudioSource *source)
{
    if (source->decoder) {
        part_close(&source->decoder->part);
        bytes_close(&source->decoder->bytes);
        free(source->decoder);
        source->decoder = NULL;
    }
}

static void channels_order(const ChannelOrder *order, char *samples, size_t frames)
{
    const size_t frame_bytes = order->placed * SAMPLE_BYTES;
    for (size_t frame = 0; order->placed && frame < frames; frame++, samples += frame_bytes) {
        char as_read[SPEAKER_KINDS][SAMPLE_BYTES];
        memcpy(as_read, samples, frame_bytes);
        for (size_t channel = 0; channel < order->placed; channel++) {
            memcpy(samples + order->places[channel] * SAMPLE_BYTES, as_read[channel], SAMPLE_BYTES);
        }
    }
}

/* Notes what the part lacked, and goes on to the next, if there is one. */
static bool part_finish(AudioSource *source)
{
    AudioDecoder *decoder = source->decoder;
    Part *part = &decoder->part;
    const char *missing = part_missing(part);
    source->missing = source->missing ? source->missing : missing;
    source->doubt = source->doubt ? source->doubt : part_doubt(part);
    const uint64_t next = part_next(part);
    decoder->ended = next == 0;
    if (decoder->ended) {
        return true;
    }
    part_close(part);
    if (part_open(part, &decoder->bytes, next, NULL) != SF_ERR_NO_ERROR) {
        source->missing = "a later part of its chain cannot be read";
        decoder->ended = true;
    } else if (part->info.samplerate != source->rate || part->info.channels != source->channels) {
        snprintf(source->error, sizeof source->error,
                 "it is a chain that changes from %d to %d Hz and from %d to %d channels; split it "
                 "into its parts first",
                 source->rate, part->info.samplerate, source->channels, part->info.channels);
        return false;
    }
    return true;
}

static int64_t frames_read(AudioSource *source, char *samples, size_t frames, bool integers)
{
    AudioDecoder *decoder = source->decoder;
    Part *part = &decoder->part;
    size_t done = 0;
    bool good = true;
    while (good && done < frames && !decoder->ended) {
        char *piece = samples + done * (size_t)source->channels * SAMPLE_BYTES;
        const size_t count = part_read(part, piece, frames - done, integers);
        channels_order(&part->order, piece, count);
        done += count;
        const char *error = part_error(part);
        if (error) {
            good = fail(source, error);
        } else if (count == 0) {
            good = part_finish(source);
        }
        good = decoder->bytes.error ? fail_in_system(source, decoder->bytes.error) : good;
    }
    return good ? (int64_t)done : -1;
}

int64_t audio_source_read(AudioSource *source, float *samples, size_t frames)
{
    return frames_read(source, (char *)samples, frames, false);
}

int64_t audio_source_read_integers(AudioSource *source, int32_t *samples, size_t frames)
{
    return frames_read(source, (char *)samples, frames, true);
}

const char *audio_source_tag(const AudioSource *source, int kind)
{
    return sf_get_string(source->decoder->part.whole.sound, kind);
}
