#include "cli/live/status.h"

#include <math.h>
#include <string.h>

enum { PLAN_TEXT = 192, BAR_MOST = 20, BAR_RANGE_DB = 60, FALL_DB_A_SECOND = 20, QUIET_DB = -99 };

static void peaks_update(float *peaks, Meter *meters, uint32_t count, float fall)
{
    for (uint32_t index = 0; index < count; index++) {
        const float fallen = isfinite(peaks[index]) ? peaks[index] * fall : 0;
        peaks[index] = fmaxf(fallen, meter_take_peak(&meters[index]));
    }
}

void levels_update(Levels *levels, const Player *player, double seconds)
{
    Meters *meters = processor_meters(player->processor);
    const float fall = (float)pow(10, -FALL_DB_A_SECOND * seconds / 20);
    peaks_update(levels->inputs, meters->inputs, player->taps->inputs, fall);
    peaks_update(levels->outputs, meters->outputs, player->taps->outputs, fall);
    levels->clipped = 0;
    for (uint32_t index = 0; index < player->taps->outputs; index++) {
        levels->clipped += meters->outputs[index].clipped;
    }
}

/* The head and then each stage's block, as "2x2x2+64+1024". */
static void plan_summarise(const firtree_plan *plan, char text[PLAN_TEXT])
{
    const char *head = plan->tree[0] ? plan->tree : "direct";
    int used = snprintf(text, PLAN_TEXT, "%s", plan->head_taps || !plan->stage_count ? head : "");
    for (uint32_t stage = 0; stage < plan->stage_count; stage++) {
        used += snprintf(text + used, PLAN_TEXT - (size_t)used, "%s%u", used ? "+" : "",
                         plan->stages[stage].block);
    }
}

static double milliseconds(const Player *player, uint32_t frames)
{
    return 1e3 * frames / player->stream->rate;
}

static uint32_t total_delay(const Player *player)
{
    return player->delay + player->stream->device_delay;
}

void status_describe_filter(const Player *player, char *text, size_t size)
{
    char plan[PLAN_TEXT];
    plan_summarise(&player->plan, plan);
    snprintf(text, size, "%s: %u in, %u out, %zu taps, plan %s, delay %u frames (%.2f ms)",
             player->path, player->taps->inputs, player->taps->outputs, taps_length(player->taps),
             plan, total_delay(player), milliseconds(player, total_delay(player)));
}

void status_json_filter(const Player *player, Json *json)
{
    char plan[PLAN_TEXT];
    plan_summarise(&player->plan, plan);
    json_string(json, "file", player->path);
    json_integer(json, "inputs", player->taps->inputs);
    json_integer(json, "outputs", player->taps->outputs);
    json_integer(json, "taps", (int64_t)taps_length(player->taps));
    json_string(json, "plan", plan);
    json_integer(json, "plan_delay", player->plan.delay);
    json_integer(json, "filter_delay", (int64_t)player->taps->latency);
    json_integer(json, "device_delay", player->stream->device_delay);
    json_integer(json, "delay", total_delay(player));
    json_number(json, "delay_ms", milliseconds(player, total_delay(player)));
}

void status_describe_stream(const Player *player, char *text, size_t size)
{
    const Stream *stream = player->stream;
    snprintf(text, size, "%s '%s', %u Hz, period %u",
             stream->backend->kind == BACKEND_JACK ? "JACK client" : "PortAudio device",
             stream->name, stream->rate, stream->period);
}

void status_json_stream(const Player *player, Json *json)
{
    const Stream *stream = player->stream;
    json_string(json, "backend", stream->backend->name);
    json_string(json, "name", stream->name);
    json_integer(json, "rate", stream->rate);
    json_integer(json, "period", stream->period);
    json_integer(json, "threads", processor_threads(player->processor));
    json_bool(json, "memory_locked", player->memory_locked);
}

static double decibels(float peak)
{
    return 20 * log10((double)peak);
}

/* The loudest channel, as "####.. -12". */
static void meter_draw(const float *peaks, uint32_t count, size_t width, char *text, size_t size)
{
    double level = QUIET_DB;
    for (uint32_t index = 0; index < count; index++) {
        level = fmin(fmax(level, decibels(peaks[index])), -QUIET_DB);
    }
    for (size_t cell = 0; cell < width; cell++) {
        text[cell] = level > BAR_RANGE_DB * ((double)cell / (double)width - 1) ? '#' : '.';
    }
    snprintf(text + width, size - width, "%s%3ld dB", width ? " " : "", lround(level));
}

void status_describe_activity(const Player *player, const Levels *levels, size_t columns,
                              char *text, size_t size)
{
    Stream *stream = player->stream;
    char plan[PLAN_TEXT];
    char rest[2 * PLAN_TEXT];
    plan_summarise(&player->plan, plan);
    snprintf(rest, sizeof rest, "%s%s %u DSP %2.0f%% xruns %u delay %.1f ms plan %s",
             player->settings.bypass ? "BYPASS " : "", levels->clipped ? "CLIP" : "clip",
             levels->clipped, 100 * stream->backend->load(stream), stream->xruns,
             milliseconds(player, total_delay(player)), plan);

    const size_t needed = strlen("in  -99 dB out  -99 dB ") + strlen(rest);
    const size_t room = columns > needed ? (columns - needed) / 2 : 0;
    const size_t width = room < BAR_MOST ? room : BAR_MOST;
    char input[BAR_MOST + 32];
    char output[BAR_MOST + 32];
    meter_draw(levels->inputs, player->taps->inputs, width, input, sizeof input);
    meter_draw(levels->outputs, player->taps->outputs, width, output, sizeof output);
    snprintf(text, size, "in %s out %s %s", input, output, rest);
}

static void peaks_json(Json *json, const char *key, const float *peaks, uint32_t count)
{
    json_begin_array(json, key);
    for (uint32_t index = 0; index < count; index++) {
        json_number(json, NULL, round(100 * decibels(peaks[index])) / 100);
    }
    json_end_array(json);
}

void status_json_activity(const Player *player, const Levels *levels, Json *json)
{
    Stream *stream = player->stream;
    json_number(json, "wet_db", player->settings.mix.wet_db);
    json_number(json, "dry_db", player->settings.mix.dry_db);
    json_bool(json, "bypass", player->settings.bypass);
    json_bool(json, "swapping", processor_collect(player->processor));
    json_bool(json, "freewheeling", stream->freewheeling);
    peaks_json(json, "input_peaks_db", levels->inputs, player->taps->inputs);
    peaks_json(json, "output_peaks_db", levels->outputs, player->taps->outputs);
    json_integer(json, "clipped", levels->clipped);
    json_number(json, "dsp_load", stream->backend->load(stream));
    json_integer(json, "xruns", stream->xruns);
}
