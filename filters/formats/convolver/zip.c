/* A zip as Roon takes it: a .cfg for each rate with their files, or else an audio file for each. */
#include <stdio.h>

#include "filters/formats/convolver/archive.h"
#include "filters/formats/convolver/choice.h"
#include "filters/formats/convolver/convolver.h"
#include "filters/formats/convolver/matrix.h"
#include "filters/path.h"

typedef struct {
    Reader *reader;
    Archive archive;
    Choice choice;
} Parcel;

static Taps *read_sound(Parcel *parcel, size_t index)
{
    Member member;
    if (!archive_unpack(&parcel->archive, index, &member)) {
        return NULL;
    }
    Taps *sound = parcel->reader->read_channels(parcel->reader, &member.input);
    input_close(&member.input);
    return sound;
}

static Taps *fetch_sound(void *context, const Text *from, long line, const char *name)
{
    Parcel *parcel = context;
    size_t index = 0;
    return archive_find(&parcel->archive, parcel->choice.key, from, line, name, &index)
               ? read_sound(parcel, index)
               : NULL;
}

/* The text's path is the member's. */
static bool read_text(Parcel *parcel, size_t index, Member *member, Text *text)
{
    *text = (Text){0};
    if (archive_size(&parcel->archive, index) > CFG_MAX_BYTES) {
        return report_error(parcel->reader->report, parcel->archive.path, 0,
                            "\"%.300s\" is past the limit of %d MiB for a Convolver file",
                            archive_name(&parcel->archive, index), CFG_MAX_BYTES >> 20);
    }
    if (!archive_unpack(&parcel->archive, index, member)) {
        return false;
    }
    const bool read = input_text(&member->input, text, parcel->reader->report);
    input_close(&member->input);
    return read;
}

/* A list names nothing that the zip does not hold anyway. */
static bool offer_cfg(Parcel *parcel, size_t index)
{
    Member member;
    Text text;
    CfgHeading heading;
    bool good = read_text(parcel, index, &member, &text);
    if (good && cfg_heading(&text, &heading)) {
        choice_offer_cfg(&parcel->choice, index, &heading);
    } else if (good && !convolver_list_recognise(&text)) {
        good = cfg_report_heading(&text, parcel->reader->report);
    }
    text_free(&text);
    return good;
}

static bool offer_sound(Parcel *parcel, size_t index)
{
    Taps *sound = read_sound(parcel, index);
    const bool read = sound;
    if (read) {
        choice_offer_sound(&parcel->choice, index, sound);
    }
    taps_free(sound);
    return read;
}

static bool choose(Parcel *parcel)
{
    const Archive *archive = &parcel->archive;
    const Choice *choice = &parcel->choice;
    bool going = true;
    for (size_t index = 0; going && index < archive->count; index++) {
        going =
            !path_has_extension(archive_name(archive, index), "cfg") || offer_cfg(parcel, index);
    }
    const bool has_cfg = choice->made;
    for (size_t index = 0; going && !has_cfg && index < archive->count; index++) {
        going = !choice_is_sound(archive_name(archive, index)) || offer_sound(parcel, index);
    }
    if (going && !choice->made) {
        return report_error(
            archive->report, archive->path, 0,
            "the zip holds no Convolver .cfg and no audio file; unpack it, and load "
            "the filter itself");
    }
    if (going && choice->tied) {
        return report_error(
            archive->report, archive->path, 0,
            "\"%.300s\" and \"%.300s\" in the zip suit equally well; unpack it, and "
            "load the file that you need",
            archive_name(archive, choice->key), archive_name(archive, choice->rival));
    }
    return going;
}

static Taps *read_chosen(Parcel *parcel)
{
    const size_t index = parcel->choice.key;
    if (choice_is_sound(archive_name(&parcel->archive, index))) {
        return read_sound(parcel, index);
    }
    Member member;
    Text text;
    Shelf shelf = {.reader = parcel->reader, .fetch = fetch_sound, .context = parcel};
    Taps *taps = read_text(parcel, index, &member, &text) ? cfg_matrix(&text, &shelf) : NULL;
    text_free(&text);
    return taps;
}

/* The end of a long name is what tells the rate. */
static void name_format(Taps *taps, const char *member)
{
    static const char start[] = "zip, ";
    const char *name = path_name(member);
    while (strlen(name) + sizeof start > sizeof taps->format || (*name & 0xC0) == 0x80) {
        name++;
    }
    snprintf(taps->format, sizeof taps->format, "%s%.58s", start, name);
}

Taps *convolver_zip_read(Reader *reader, const Input *input)
{
    Parcel parcel = {.reader = reader, .choice.reader = reader};
    if (!archive_open(&parcel.archive, input, reader->report)) {
        return NULL;
    }
    Taps *taps = choose(&parcel) ? read_chosen(&parcel) : NULL;
    if (taps) {
        taps->follows_rate = true;
        name_format(taps, archive_name(&parcel.archive, parcel.choice.key));
    }
    archive_close(&parcel.archive);
    return taps;
}
