#include "cli/live/player.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "cli/live/budget.h"
#include "filters/status.h"

enum { STEREO = 2 };

/* MCL_FUTURE would turn the limit into failed allocations, so this is done after each change. */
static void memory_lock(Player *player)
{
    player->memory_locked = mlockall(MCL_CURRENT) == 0;
}

/* A change beneath the playing filter cannot be refused, and nor is a filter that adds no delay. */
static bool may_refuse(const Player *player, const firtree_filter *filter)
{
    const bool first = player->period == 0;
    return first ||
           (player->taps->rate == player->stream->rate && filter->latency > player->taps->latency);
}

static bool filter_play(Player *player, const firtree_filter *filter, const char *path,
                        Report *report)
{
    firtree_options options;
    const uint32_t device_delay = player->stream->device_delay;
    if (!budget_options(&player->settings.engine, player->stream, filter,
                        may_refuse(player, filter), &options, report)) {
        return false;
    }
    firtree_plan plan = FIRTREE_PLAN_INIT;
    player->refusal = firtree_make_plan(filter, &options, &plan);
    if (player->refusal == FIRTREE_OK) {
        player->warn(player->listener, report);
        report->warning_count = report->warnings_dropped = 0;
        player->refusal = processor_swap(player->processor, filter, options);
    }
    if (player->refusal != FIRTREE_OK) {
        return report_status(report, path, player->refusal);
    }
    player->plan = plan;
    player->period = options.period;
    player->device_delay = device_delay;
    player->delay = plan.delay + (uint32_t)filter->latency;
    player->stream->backend->set_delay(player->stream, player->delay);
    memory_lock(player);
    return true;
}

static bool taps_play(Player *player, const Taps *taps, const char *path, Report *report)
{
    firtree_filter *filter = taps_view(taps, report);
    const bool playing = filter && filter_play(player, filter, path, report);
    free(filter);
    return playing;
}

/* Takes `taps` over, which may be NULL after a failure. `path` may be the player's own. */
static bool taps_adopt(Player *player, Taps *taps, const char *path, Report *report)
{
    char *kept_path = taps ? strdup(path) : NULL;
    if (!kept_path || !taps_play(player, taps, path, report)) {
        free(kept_path);
        taps_free(taps);
        return report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    free(player->path);
    taps_free(player->taps);
    player->path = kept_path;
    player->taps = taps;
    return true;
}

/* Whether the stream's output chooses among a file's Device sections. */
static bool follows_output(const Player *player)
{
    return player->stream->backend->accept_output && !player->settings.filter.device;
}

static LoadOptions options_for_stream(const Player *player, uint32_t inputs)
{
    const Stream *stream = player->stream;
    LoadOptions options = filter_settings_resolve(&player->settings.filter, stream->rate, inputs);
    if (follows_output(player)) {
        options.device = stream->output.full_name;
        options.device_is_output = true;
    }
    return options;
}

static LoadOptions options_for_ports(const Player *player)
{
    LoadOptions options = options_for_stream(player, 0);
    options.inputs = player->taps->inputs;
    options.outputs = player->taps->outputs;
    return options;
}

/* Reads the present file again. What it now names is watched, even if it is broken or missing. */
static Taps *file_reread(Player *player, Report *report)
{
    FileList tried = {0};
    LoadOptions options = options_for_ports(player);
    options.files_tried = &tried;
    watch_note_reading(player->watch);
    Taps *taps = filter_load(player->path, &options, report);
    const FileList *playing = &player->taps->files;
    for (size_t index = 0; !taps && index < playing->count; index++) {
        file_list_add(&tried, playing->entries[index].name, playing->entries[index].path, report);
    }
    watch_set(player->watch, &tried, report);
    file_list_clear(&tried);
    return taps;
}

bool player_load(Player *player, const char *path, Report *report)
{
    if (strcmp(path, player->path) == 0) {
        return taps_adopt(player, file_reread(player, report), path, report);
    }
    LoadOptions options = options_for_ports(player);
    options.more_file_count = 0; /* they went with the first file */
    watch_note_reading(player->watch);
    if (!taps_adopt(player, filter_load(path, &options, report), path, report)) {
        return false;
    }
    player->settings.filter.more_files.count = 0;
    return watch_set(player->watch, &player->taps->files, report);
}

bool player_reload_saved(Player *player, Report *report)
{
    Taps *taps = file_reread(player, report);
    if (watch_disturbed(player->watch)) {
        taps_free(taps);
        *report = (Report){0};
        return false;
    }
    return taps_adopt(player, taps, player->path, report);
}

bool player_follow_period(Player *player, Report *report)
{
    return taps_play(player, player->taps, player->path, report);
}

bool player_follow_rate(Player *player, Report *report)
{
    Report reading = {0};
    if (player_load(player, player->path, &reading)) {
        *report = reading;
        return true;
    }
    /* The old filter must not play on at the wrong pitch. */
    report_warning(report, NULL, 0, "%s; the old filter is resampled instead", reading.error);
    Taps *taps = taps_copy(player->taps, report);
    if (taps && !taps_resample(taps, player->stream->rate, report)) {
        taps_free(taps);
        return false;
    }
    return taps_adopt(player, taps, player->path, report);
}

bool player_depends_on_output(const Player *player)
{
    return follows_output(player) && player->taps->by_device;
}

void player_apply_mix(Player *player)
{
    const PlayerSettings *settings = &player->settings;
    const float wet = (float)pow(10, settings->mix.wet_db / 20);
    const float dry = (float)pow(10, settings->mix.dry_db / 20);
    processor_set_mix(player->processor, settings->bypass ? 0 : wet, settings->bypass ? 1 : dry);
}

uint32_t player_delay(const Player *player)
{
    return player->delay + player->stream->device_delay;
}

double player_delay_ms(const Player *player)
{
    return 1e3 * player_delay(player) / player->stream->rate;
}

static void labels_fill(PortLabel *labels, const TapsPort *ports)
{
    for (size_t index = 0; index < FIRTREE_MAX_CHANNELS; index++) {
        labels[index].name = ports[index].name[0] ? ports[index].name : NULL;
        labels[index].peer = ports[index].connection[0] ? ports[index].connection : NULL;
    }
}

static bool stream_prepare(Player *player, const firtree_filter *filter, Report *report)
{
    const PlayerSettings *settings = &player->settings;
    StreamLayout layout = {
        .inputs = filter->inputs, .outputs = filter->outputs, .patterns = &settings->patterns};
    if (player->taps->ports) {
        labels_fill(layout.input_labels, player->taps->ports->inputs);
        labels_fill(layout.output_labels, player->taps->ports->outputs);
    }
    if (!budget_configure(&settings->engine, player->stream, filter, &layout, report)) {
        return false;
    }
    player->processor = processor_create(filter, player->stream->rate, settings->threads, report);
    return player->processor && filter_play(player, filter, player->path, report);
}

static bool stream_begin(Player *player, Report *report)
{
    Stream *stream = player->stream;
    if (!processor_promote(player->processor, stream)) {
        report_warning(report, NULL, 0,
                       "the extra threads may not run in real time; see 'ulimit -r'");
    }
    player_apply_mix(player);
    stream->process = processor_run;
    stream->restart = processor_restart;
    stream->user = player->processor;
    if (!stream->backend->start(stream, report)) {
        return false;
    }
    memory_lock(player);
    /* Some servers tell their true period only to a client that runs. */
    return stream->period == player->period || player_follow_period(player, report);
}

static Taps *load_for_inputs(const Player *player, uint32_t inputs, Report *report)
{
    const PlayerSettings *settings = &player->settings;
    LoadOptions options = options_for_stream(player, inputs);
    if (settings->patterns.inserts.count > 0 && !options.outputs) {
        options.outputs = options.inputs;
    }
    return filter_load(player->path, &options, report);
}

/* An insert is stereo. So is a sink, unless its filter has more inputs. */
static Taps *first_load(const Player *player, Report *report)
{
    const PlayerSettings *settings = &player->settings;
    watch_note_reading(player->watch);
    if (settings->channels || settings->filter.matrix.inputs) {
        return load_for_inputs(player, settings->channels, report);
    }
    if (player->stream->backend->kind != BACKEND_PIPEWIRE) {
        return load_for_inputs(player, settings->patterns.inserts.count ? STEREO : 0, report);
    }
    Report tried = *report;
    Taps *taps = load_for_inputs(player, 0, &tried);
    if (taps && taps->inputs >= STEREO) {
        *report = tried;
        return taps;
    }
    taps_free(taps);
    return load_for_inputs(player, STEREO, report);
}

/* A jconvolver file may name the client, but it can be read only once the server's rate is known.
 */
static bool client_rename(Player *player, Report *report)
{
    const TapsPorts *ports = player->taps->ports;
    if (!ports || player->stream->backend->kind != BACKEND_JACK) {
        return true;
    }
    if (ports->server[0] && !getenv("JACK_DEFAULT_SERVER")) {
        report_warning(report, player->path, 0, "/jack/server is ignored; set JACK_DEFAULT_SERVER");
    }
    if (ports->client[0] && !player->settings.stream.name) {
        stream_close(player->stream);
        player->stream = stream_open(&player->settings.stream, ports->client, report);
    }
    return player->stream != NULL;
}

bool player_open(Player *player, const char *path, Report *report)
{
    const PlayerSettings *settings = &player->settings;
    player->path = strdup(path);
    player->watch = watch_create();
    if (!player->path || !player->watch) {
        return report_status(report, NULL, FIRTREE_NO_MEMORY);
    }
    player->stream = stream_open(&settings->stream, "firtree", report);
    player->taps = player->stream ? first_load(player, report) : NULL;
    if (!player->taps || !watch_set(player->watch, &player->taps->files, report) ||
        !client_rename(player, report)) {
        return false;
    }
    stream_check_wishes(player->stream, settings->stream.rate, settings->engine.period, report);
    firtree_filter *filter = taps_view(player->taps, report);
    const bool prepared = filter && stream_prepare(player, filter, report);
    free(filter);
    return prepared && stream_begin(player, report);
}

void player_close(Player *player)
{
    stream_close(player->stream);
    processor_destroy(player->processor);
    watch_destroy(player->watch);
    taps_free(player->taps);
    free(player->path);
}
