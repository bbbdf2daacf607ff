#include "filters/audio/part.h"

#include "filters/audio/flac.h"
#include "filters/audio/mpeg.h"

/* The size that libsndfile is shown where the true one is unknown, or may not fit its field. */
enum { LARGEST_SHOWN = 0x7F000000 };

enum { DECODER_SLACK = 32768, MPEG_GRANULE = 576 };

static int container_of(const Part *part)
{
    return part->info.format & SF_FORMAT_TYPEMASK;
}

static uint64_t samples_reach(void *context, uint64_t until)
{
    Part *part = context;
    return part->kind == PART_OGG ? ogg_reach(&part->link, part->bytes, until)
                                  : extent_reach(&part->extent, &part->header, part->bytes, until);
}

static bool is_uncompressed(int format)
{
    const int encoding = format & SF_FORMAT_SUBMASK;
    return encoding <= SF_FORMAT_DOUBLE || encoding == SF_FORMAT_ULAW || encoding == SF_FORMAT_ALAW;
}

/* As bare samples, they can have any size. */
static bool bare_open(Part *part)
{
    if (part->header.holds_floats && container_of(part) == SF_FORMAT_W64) {
        const bool narrow = (part->info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_PCM_32;
        part->info.format = SF_FORMAT_W64 | (narrow ? SF_FORMAT_FLOAT : SF_FORMAT_DOUBLE);
    }
    const bool swapped = sf_command(part->whole.sound, SFC_RAW_DATA_NEEDS_ENDSWAP, NULL, 0);
    const bool big = swapped != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    SF_INFO bare = part->info;
    bare.format = SF_FORMAT_RAW | (part->info.format & SF_FORMAT_SUBMASK) |
                  (big ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE);
    part->samples = (View){.bytes = part->bytes,
                           .start = part->header.start,
                           .end = part->bytes->piped ? BYTES_ENDLESS : part->extent.end};
    part->reading = &part->samples;
    const bool opened = view_open(&part->samples, &bare);
    part->info.frames = bare.frames;
    return opened;
}

/* libsndfile is shown a header that is true, as it refuses some that are not. */
static bool sized_open(Part *part)
{
    const Header *header = &part->header;
    View *whole = &part->whole;
    uint64_t size = LARGEST_SHOWN;
    if (!part->bytes->piped) {
        size = samples_reach(part, BYTES_ENDLESS) - header->start;
    }
    if (part->bytes->piped || size != header->size) {
        whole->field = header->field;
        whole->size = size < LARGEST_SHOWN ? size : LARGEST_SHOWN;
        if (whole->size == LARGEST_SHOWN) {
            whole->end = header->start + LARGEST_SHOWN;
        }
    }
    if (!part->bytes->piped && bytes_match(part->bytes, part->extent.end, "RIFF")) {
        whole->end = part->extent.end < whole->end ? part->extent.end : whole->end;
    }
    if (!view_open(whole, &part->info) ||
        (is_uncompressed(part->info.format) && !bare_open(part))) {
        return false;
    }
    part->reading->reach = samples_reach;
    part->reading->context = part;
    part->order = header->order;
    return true;
}

static bool ogg_open(Part *part)
{
    View *whole = &part->whole;
    ogg_start(&part->link, whole->start);
    whole->reach = samples_reach;
    whole->context = part;
    if (!part->bytes->piped) {
        whole->end = samples_reach(part, BYTES_ENDLESS);
    }
    if (!view_open(whole, &part->info)) {
        return false;
    }
    part->order = ogg_order(part->bytes, whole->start, (uint32_t)part->info.channels);
    return true;
}

/* A decoder that sees the end of an MP3 file estimates its length, and stops there. */
static bool mpeg_open(Part *part)
{
    part->mpeg_end = mpeg_stated_end(part->bytes, part->whole.start);
    if (part->bytes->piped) {
        return true;
    }
    part->samples = (View){.bytes = part->bytes, .start = part->whole.start, .end = BYTES_ENDLESS};
    part->reading = &part->samples;
    part->info = (SF_INFO){0};
    return view_open(&part->samples, &part->info);
}

static bool other_open(Part *part, const char *path)
{
    View *whole = &part->whole;
    if (!view_open(whole, &part->info)) {
        part->info = (SF_INFO){0};
        return whole->error == SF_ERR_UNRECOGNISED_FORMAT && path && !part->bytes->piped &&
               view_open_by_name(whole, path, &part->info);
    }
    part->old = old_type_check(whole, container_of(part));
    if (container_of(part) == SF_FORMAT_FLAC) {
        part->order.speakers.mask =
            flac_speakers(part->bytes, whole->start, (uint32_t)part->info.channels);
    }
    return container_of(part) != SF_FORMAT_MPEG || mpeg_open(part);
}

static void order_check(ChannelOrder *order, uint32_t channels)
{
    if (order->placed && order->placed != channels) {
        *order = (ChannelOrder){0};
    }
    uint32_t *mask = &order->speakers.mask;
    *mask &= (1U << SPEAKER_KINDS) - 1;
    while ((uint32_t)__builtin_popcount(*mask) > channels) {
        *mask ^= 1U << (31 - __builtin_clz(*mask));
    }
}

int part_open(Part *part, Bytes *bytes, uint64_t at, const char *path)
{
    /* Only an MP3 file's decoder reads a tag in front. */
    uint64_t after_tag = id3_skip(bytes, at);
    *part = (Part){.bytes = bytes, .header = header_read(bytes, after_tag)};
    if (header_is_repeated(&part->header, bytes)) {
        after_tag = part->header.start;
        part->header = header_read(bytes, after_tag);
    }
    part->kind = part->header.start                      ? PART_SIZED
                 : bytes_match(bytes, after_tag, "OggS") ? PART_OGG
                                                         : PART_OTHER;
    const bool tag_is_foreign = part->kind != PART_OTHER || bytes_match(bytes, after_tag, "fLaC");
    part->whole = (View){.bytes = bytes,
                         .start = tag_is_foreign ? after_tag : at,
                         .end = bytes->piped ? BYTES_ENDLESS : bytes->size};
    part->reading = &part->whole;
    const bool opened = part->kind == PART_SIZED ? sized_open(part)
                        : part->kind == PART_OGG ? ogg_open(part)
                                                 : other_open(part, path);
    if (!opened) {
        return part->reading->error;
    }
    part->reading->moves_on = true;
    order_check(&part->order, (uint32_t)part->info.channels);
    const bool counts_itself =
        container_of(part) == SF_FORMAT_FLAC || container_of(part) == SF_FORMAT_MPEG;
    const bool known = part->info.frames != SF_COUNT_MAX && (!bytes->piped || counts_itself);
    part->frames = known ? (uint64_t)part->info.frames : AUDIO_LENGTH_UNKNOWN;
    return SF_ERR_NO_ERROR;
}

void part_close(Part *part)
{
    view_close(&part->samples);
    view_close(&part->whole);
}

/* The decoders of ADPCM and its like go on to the size that they were shown, with no input. */
static uint64_t frames_most(const Part *part)
{
    if (!part->bytes->piped || part->reading != &part->whole || part->extent.state != END_KNOWN) {
        return UINT64_MAX;
    }
    const double share = (double)(part->extent.end - part->header.start) / LARGEST_SHOWN;
    return (uint64_t)(share * (double)part->info.frames + 0.5);
}

size_t part_read(Part *part, void *samples, size_t frames, bool integers)
{
    SNDFILE *sound = part->reading->sound;
    if (container_of(part) == SF_FORMAT_MPEG && frames > MPEG_GRANULE) {
        frames = MPEG_GRANULE; /* as a read that meets a cut gives nothing */
    }
    const sf_count_t read = integers ? sf_readf_int(sound, samples, (sf_count_t)frames)
                                     : sf_readf_float(sound, samples, (sf_count_t)frames);
    const uint64_t most = frames_most(part);
    const uint64_t left = most > part->frames_read ? most - part->frames_read : 0;
    const size_t count = read <= 0 ? 0 : (uint64_t)read < left ? (size_t)read : (size_t)left;
    part->frames_read += count;
    return count;
}

static bool decoder_ran_dry(const Part *part)
{
    return sf_error(part->reading->sound) != SF_ERR_NO_ERROR &&
           part->reading->position >= part->bytes->size;
}

const char *part_error(const Part *part)
{
    SNDFILE *sound = part->reading->sound;
    const bool is_only_missing = (part->kind == PART_OGG && part->link.has_holes) ||
                                 (container_of(part) == SF_FORMAT_MPEG && decoder_ran_dry(part));
    return sf_error(sound) == SF_ERR_NO_ERROR || is_only_missing ? NULL
           : decoder_ran_dry(part)                               ? "it breaks off within a block"
                                                                 : sf_strerror(sound);
}

uint64_t part_next(Part *part)
{
    if (part->kind == PART_OGG) {
        samples_reach(part, BYTES_ENDLESS);
        return part->link.next;
    }
    return part->mpeg_end ? mpeg_next(part->bytes, part->mpeg_end) : 0;
}

const char *part_missing(Part *part)
{
    if (part->kind == PART_OGG) {
        samples_reach(part, BYTES_ENDLESS);
        if (part->link.has_holes) {
            return "some of its pages are lost or damaged";
        }
        if (!part->link.closed) {
            return "it ends before its last page";
        }
    }
    if (decoder_ran_dry(part)) {
        return "it breaks off within a block";
    }
    if (part->header.never_closed && part->frames_read > 0) {
        return "the program that wrote it never finished it";
    }
    const bool short_of_frames =
        (part->frames != AUDIO_LENGTH_UNKNOWN && part->frames_read < part->frames) ||
        part->frames_read < part->old.frames;
    const bool ends_in_header = part->header.framing && !part->header.start && !part->frames_read;
    return part->extent.cut_off || short_of_frames || ends_in_header || part->old.cut_off
               ? "it is shorter than its header says"
               : NULL;
}

/* Their decoders read a little ahead, and a tag at the end may hold a picture. */
static bool decoder_stopped_early(Part *part)
{
    const uint64_t at = part->reading->position;
    const uint64_t from = at > DECODER_SLACK ? at - DECODER_SLACK : 0;
    const uint64_t far = at + DECODER_SLACK;
    return (container_of(part) == SF_FORMAT_FLAC || container_of(part) == SF_FORMAT_MPEG) &&
           at > part->reading->start && !part_next(part) && bytes_reach(part->bytes, far) == far &&
           bytes_find(part->bytes, from, far, "APETAGEX") == far;
}

const char *part_doubt(Part *part)
{
    if (part->extent.understated) {
        return "it holds more than its header says, and all of that is taken as audio";
    }
    return part->extent.followed || decoder_stopped_early(part)
               ? "more follows its end, as when files are joined, and that is left out"
               : NULL;
}
