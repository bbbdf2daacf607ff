#include "cli/audio_type.h"

#include <sndfile.h>
#include <string.h>
#include <strings.h>

#include "filters/path.h"

enum { VORBIS_MOST_RATE = 200000 };
enum { HEADER_ROOM = 1 << 20 }; /* with tags */

static const char *const encoding_names[] = {"auto",  "float", "double", "pcm16",
                                             "pcm24", "pcm32", NULL};

const Option encoding_options[] = {
    {"encoding", "NAME", option_choice, 0,
     .help = "How samples are stored, where auto is float if the type of file has it",
     .choices = encoding_names},
    {0},
};

static const AudioType encodings[] = {
    [ENCODING_AUTO] = {SF_FORMAT_VORBIS, 0, false, UINT64_MAX},
    [ENCODING_FLOAT] = {SF_FORMAT_FLOAT, 4, false, UINT64_MAX},
    [ENCODING_DOUBLE] = {SF_FORMAT_DOUBLE, 8, false, UINT64_MAX},
    [ENCODING_PCM16] = {SF_FORMAT_PCM_16, 2, true, UINT64_MAX},
    [ENCODING_PCM24] = {SF_FORMAT_PCM_24, 3, true, UINT64_MAX},
    [ENCODING_PCM32] = {SF_FORMAT_PCM_32, 4, true, UINT64_MAX},
};

typedef struct {
    const char *extension;
    int format;
    Encoding usual;
} Container;

static const Container containers[] = {
    {"wav", SF_FORMAT_WAV, ENCODING_FLOAT},   {"rf64", SF_FORMAT_RF64, ENCODING_FLOAT},
    {"w64", SF_FORMAT_W64, ENCODING_FLOAT},   {"caf", SF_FORMAT_CAF, ENCODING_FLOAT},
    {"aiff", SF_FORMAT_AIFF, ENCODING_FLOAT}, {"aif", SF_FORMAT_AIFF, ENCODING_FLOAT},
    {"flac", SF_FORMAT_FLAC, ENCODING_PCM24}, {"ogg", SF_FORMAT_OGG, ENCODING_AUTO},
    {"irs", SF_FORMAT_WAV, ENCODING_FLOAT}, /* as EasyEffects and JamesDSP name it */
};

enum { CONTAINERS = sizeof containers / sizeof *containers };

static const Container *container_find(const char *extension)
{
    for (size_t index = 0; index < CONTAINERS; index++) {
        if (strcasecmp(extension, containers[index].extension) == 0) {
            return &containers[index];
        }
    }
    return NULL;
}

bool audio_path_has_type(const char *path)
{
    return container_find(path_extension(path)) != NULL;
}

bool audio_layout_names_speakers(AudioLayout layout)
{
    const Speakers speakers = layout.speakers;
    return speakers.ambisonic ||
           (layout.channels > 2 ? speakers.mask != 0
                                : !speakers_are_usual(speakers.mask, layout.channels));
}

static bool extension_refuse(const char *path, Report *report)
{
    const char *known[CONTAINERS + 1] = {0};
    for (size_t index = 0; index < CONTAINERS; index++) {
        known[index] = containers[index].extension;
    }
    char list[128];
    choices_join(known, list, sizeof list);
    return report_error(report, path, 0, "cannot write audio of this type; end the name in %s",
                        list);
}

/* WAV and AIFF count their bytes in 32 bits. */
static uint64_t frames_in_4_gb(const AudioType *type, AudioLayout layout)
{
    return (UINT32_MAX - HEADER_ROOM) / (type->bytes * layout.channels);
}

bool audio_type_choose(const char *path, AudioLayout layout, AudioType *type, Report *report)
{
    const char *extension = path_extension(path);
    const Container *container = container_find(*extension ? extension : "wav");
    if (!container) {
        return extension_refuse(path, report);
    }
    const Encoding encoding = layout.encoding ? layout.encoding : container->usual;
    *type = encodings[encoding];
    SF_INFO info = {.samplerate = (int)layout.rate, .channels = 1};
    info.format = container->format | type->format;
    if (!sf_format_check(&info)) {
        return report_error(report, path, 0, "a .%s file cannot hold %s samples",
                            container->extension, encoding_names[encoding]);
    }
    if (container->format == SF_FORMAT_OGG && layout.rate > VORBIS_MOST_RATE) {
        return report_error(report, path, 0, "a .ogg file cannot hold %u Hz, but at most %d",
                            layout.rate, VORBIS_MOST_RATE);
    }
    info.channels = (int)layout.channels;
    if (layout.channels == 0 || !sf_format_check(&info)) {
        return report_error(report, path, 0, "a .%s file cannot hold %u channels",
                            container->extension, layout.channels);
    }
    if (container->format == SF_FORMAT_WAV && layout.frames > frames_in_4_gb(type, layout)) {
        type->format |= SF_FORMAT_RF64;
        return true;
    }
    if (container->format == SF_FORMAT_WAV || container->format == SF_FORMAT_AIFF) {
        type->most_frames = frames_in_4_gb(type, layout);
    }
    const bool extensible =
        container->format == SF_FORMAT_WAV && audio_layout_names_speakers(layout);
    type->format |= extensible ? SF_FORMAT_WAVEX : container->format;
    return true;
}

static uint8_t *number_put(uint8_t *at, uint32_t number, int bytes)
{
    for (int index = 0; index < bytes; index++) {
        *at++ = (uint8_t)(number >> 8 * index);
    }
    return at;
}

static uint8_t *tag_put(uint8_t *at, const char *tag)
{
    return mempcpy(at, tag, strlen(tag));
}

static uint32_t samples_tag(const AudioType *type)
{
    enum { TAG_INTEGER = 1, TAG_FLOAT = 3 };
    return type->is_integer ? TAG_INTEGER : TAG_FLOAT;
}

uint8_t *audio_type_extend(uint8_t *at, const AudioType *type, Speakers speakers)
{
    /* How the GUID of the samples' format goes on after their tag. */
    static const uint8_t plain[] = {0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71};
    static const uint8_t b_format[] = {0x21, 7, 0xD3, 0x11, 0x86, 0x44, 0xC8, 0xC1, 0xCA, 0, 0, 0};
    at = number_put(at, 8 * type->bytes, 2);
    at = number_put(at, speakers.mask, 4);
    at = number_put(at, samples_tag(type), 4);
    return mempcpy(at, speakers.ambisonic ? b_format : plain, sizeof plain);
}

size_t audio_type_stream(AudioType *type, AudioLayout layout, uint8_t header[WAV_HEADER_BYTES])
{
    const int container = type->format & SF_FORMAT_TYPEMASK;
    if (container != SF_FORMAT_WAV && container != SF_FORMAT_WAVEX && container != SF_FORMAT_RF64) {
        return 0;
    }
    enum { TAG_EXTENSIBLE = 0xFFFE, FORMAT_BYTES = 18 };
    const uint32_t extension = audio_layout_names_speakers(layout) ? WAV_EXTENSION_BYTES : 0;
    const uint32_t header_bytes = WAV_HEADER_BYTES - WAV_EXTENSION_BYTES + extension;
    const uint32_t frame = type->bytes * layout.channels;
    /* Readers take the largest size to mean "until the stream ends". */
    const bool sized = layout.frames <= frames_in_4_gb(type, layout);
    const uint32_t size = sized ? (uint32_t)layout.frames * frame : UINT32_MAX;
    uint8_t *at = number_put(tag_put(header, "RIFF"), sized ? size + header_bytes - 8 : size, 4);
    at = number_put(tag_put(at, "WAVEfmt "), FORMAT_BYTES + extension, 4);
    at = number_put(at, extension ? TAG_EXTENSIBLE : samples_tag(type), 2);
    at = number_put(at, layout.channels, 2);
    at = number_put(at, layout.rate, 4);
    at = number_put(at, layout.rate * frame, 4);
    at = number_put(at, frame, 2);
    at = number_put(at, 8 * type->bytes, 2);
    at = number_put(at, extension, 2);
    at = extension ? audio_type_extend(at, type, layout.speakers) : at;
    number_put(tag_put(at, "data"), size, 4);
    type->format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | (type->format & SF_FORMAT_SUBMASK);
    return header_bytes;
}
