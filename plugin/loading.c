#include "plugin/loading.h"

#include "plugin/handover.h"

#include <string.h>

static void exchange(Source *one, Source *other)
{
    const Source kept = *one;
    *one = *other;
    *other = kept;
}

static void pass_on_failure(Builder *builder, const Report *report)
{
    report_error(&builder->report, NULL, 0, "%s", report->error);
    for (int index = 0; index < report->warning_count; index++) {
        report_warning(&builder->report, NULL, 0, "%s", report->warnings[index]);
    }
}

static void keep_report(Slot *slot, const Report *report)
{
    slot->report = *report;
    if (slot->source.taps && !source_fits_in_state(&slot->source)) {
        report_warning(&slot->report, slot->source.path, 0,
                       "the filter is over %d MB, so a session holds no copy of it: keep the file",
                       EMBEDDED_MEGABYTES);
    }
}

/* Makes `source` the slot's own if it plays, and leaves the old one in its place. */
static bool adopt(Builder *builder, Slot *slot, Source *source, Report *report)
{
    exchange(&slot->source, source);
    builder->parts_are_stale = true;
    if (!handover_play(builder, report)) {
        exchange(&slot->source, source);
        return false;
    }
    keep_report(slot, report);
    return true;
}

static bool read_source(const Builder *builder, Source *source, FileList *tried, Report *report)
{
    return source_read(source, builder->variant, &builder->served, tried, report);
}

/* A file that is missing or broken is watched too, with all that it included while it was whole. */
static bool watch_from_now(Slot *slot, FileList *tried)
{
    Report unheard = {.warning_count = 0};
    file_list_add(tried, "", slot->source.path, &unheard);
    for (size_t index = 0; index < slot->source.includes.count; index++) {
        const FileEntry *entry = &slot->source.includes.entries[index];
        file_list_add(tried, entry->name, entry->path, &unheard);
    }
    const bool disturbed = sentry_end_reading(&slot->sentry, tried);
    file_list_clear(tried);
    return disturbed;
}

static bool open_path(Builder *builder, Slot *slot, const char *path)
{
    Source source = {.taps = NULL};
    Report report = {.warning_count = 0};
    FileList tried = {NULL, 0};
    memcpy(source.path, path, PATH_BYTES);
    bool loaded = false;
    if (!path[0]) {
        loaded = adopt(builder, slot, &source, &report);
    } else {
        sentry_begin_reading(&slot->sentry);
        loaded = read_source(builder, &source, &tried, &report) &&
                 adopt(builder, slot, &source, &report);
        if (loaded) {
            atomic_store(&slot->sentry.saved, false);
            watch_from_now(slot, &tried);
        } else {
            sentry_end_reading(&slot->sentry, NULL);
        }
    }
    if (!slot->source.path[0]) {
        sentry_dismiss(&slot->sentry);
    }
    source_clear(&slot->refused);
    if (!loaded) {
        pass_on_failure(builder, &report);
        memcpy(slot->refused.path, source.path, PATH_BYTES);
        slot->refused.questions = source.questions;
    }
    builder->outcome.edits += loaded;
    file_list_clear(&tried);
    source_clear(&source);
    return loaded;
}

bool loading_open(Builder *builder, FileSlot slot, const FileRequest *file)
{
    return file->cut_short ? report_error(&builder->report, file->path, 0,
                                          "the path is over %d bytes", PATH_BYTES - 1)
                           : open_path(builder, &builder->slots[slot], file->path);
}

/* What a writer may have torn is dropped without a word, as the sentry will tell of its end. */
static bool read_again(Builder *builder, Slot *slot)
{
    Source source = {.taps = NULL};
    Report report = {.warning_count = 0};
    FileList tried = {NULL, 0};
    bool torn = sentry_begin_reading(&slot->sentry);
    const bool read = source_copy_place(&source, &slot->source, &report) &&
                      read_source(builder, &source, &tried, &report);
    torn |= watch_from_now(slot, &tried);
    const bool loaded = !torn && read && adopt(builder, slot, &source, &report);
    if (!torn && !loaded) {
        pass_on_failure(builder, &report);
        slot->source.questions = source.questions.open ? source.questions : slot->source.questions;
    }
    source_clear(&source);
    return loaded;
}

bool loading_follow_save(Builder *builder, FileSlot slot)
{
    return read_again(builder, &builder->slots[slot]);
}

bool loading_follow_answers(Builder *builder, FileSlot slot_number, unsigned changed)
{
    Slot *slot = &builder->slots[slot_number];
    if (changed & question_of(CONVOLVER_DEVICE)) {
        slot->source.questions.device[0] = '\0';
    }
    if ((slot->refused.questions.heeded & changed) &&
        open_path(builder, slot, slot->refused.path)) {
        return true;
    }
    return (slot->source.questions.heeded & changed) && read_again(builder, slot);
}

/* Designing anew is truer than resampling, which serves if the file has gone. */
void loading_follow_rate(Builder *builder, FileSlot slot)
{
    Source *source = &builder->slots[slot].source;
    if (source->taps &&
        (source->taps->rate_origin == RATE_DESIGNED || source->taps->follows_rate)) {
        Report unheard = {.warning_count = 0};
        FileList tried = {NULL, 0};
        read_source(builder, source, &tried, &unheard);
        file_list_clear(&tried);
    }
}

/* The report holds why the file would not do. It stays an error unless the copy plays. */
static bool adopt_copy(Builder *builder, Slot *slot, SavedFile *saved, Report *report)
{
    char cause[REPORT_TEXT];
    memcpy(cause, report->error, sizeof cause);
    memset(report, 0, sizeof *report);
    report_warning(report, NULL, 0, "%s; playing the copy in the session", cause);
    saved->source.taps = taps_from_blob(saved->copy, saved->copy_size, report);
    if (saved->source.taps && adopt(builder, slot, &saved->source, report)) {
        return true;
    }
    source_drop_taps(&saved->source);
    char copy_cause[REPORT_TEXT];
    memcpy(copy_cause, report->error, sizeof copy_cause);
    memset(report, 0, sizeof *report);
    return report_error(report, NULL, 0, "%s; the copy in the session is of no use: %s", cause,
                        copy_cause);
}

/* Leaves the slot with the file as it was read, or else only its path, and plays nothing. */
static void read_saved(Builder *builder, Slot *slot, SavedFile *saved)
{
    Report report = {.warning_count = 0};
    source_clear(&slot->refused);
    exchange(&slot->source, &saved->source);
    source_clear(&saved->source);
    if (slot->source.path[0]) {
        FileList tried = {NULL, 0};
        sentry_begin_reading(&slot->sentry);
        atomic_store(&slot->sentry.saved, false);
        if (read_source(builder, &slot->source, &tried, &report) && saved->doubt) {
            report_warning(&report, slot->source.path, 0, "%s", saved->doubt);
        }
        watch_from_now(slot, &tried);
    } else {
        sentry_dismiss(&slot->sentry);
    }
    keep_report(slot, &report);
}

/* Returns whether the file, which read_saved() left in `saved`, or else its copy now plays. */
static bool restore_one(Builder *builder, Slot *slot, SavedFile *saved)
{
    Report report = slot->report;
    if (saved->source.taps && adopt(builder, slot, &saved->source, &report)) {
        slot->report = report;
        return true;
    }
    source_drop_taps(&saved->source);
    if (saved->source.path[0] && saved->copy && adopt_copy(builder, slot, saved, &report)) {
        return true;
    }
    exchange(&slot->source, &saved->source);
    slot->report = report;
    return false;
}

void loading_restore(Builder *builder, SavedFile saved[FILE_COUNT])
{
    Slot *slots = builder->slots;
    bool all_read = true;
    for (FileSlot slot = FILE_A; slot < FILE_COUNT; slot++) {
        read_saved(builder, &slots[slot], &saved[slot]);
        all_read &= slots[slot].source.taps || !slots[slot].source.path[0];
    }
    Report report = {.warning_count = 0};
    builder->parts_are_stale = true;
    if (all_read && handover_play(builder, &report)) {
        return;
    }

    /* One at a time, to find which is at fault. */
    for (FileSlot slot = FILE_A; slot < FILE_COUNT; slot++) {
        exchange(&slots[slot].source, &saved[slot].source);
    }
    bool plays = false;
    for (FileSlot slot = FILE_A; slot < FILE_COUNT; slot++) {
        plays |= restore_one(builder, &slots[slot], &saved[slot]);
    }
    if (!plays) {
        handover_play(builder, &builder->report);
    }
}
