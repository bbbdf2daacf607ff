#include "cli/live/status/json.h"

#include <math.h>

#include "cli/live/status/text.h"

void status_json_filter(const Player *player, Json *json)
{
    char plan[PLAN_TEXT];
    status_describe_plan(&player->plan, plan);
    json_string(json, "file", player->path);
    json_integer(json, "inputs", player->taps->inputs);
    json_integer(json, "outputs", player->taps->outputs);
    json_integer(json, "taps", (int64_t)taps_length(player->taps));
    json_string(json, "plan", plan);
    json_integer(json, "plan_delay", player->plan.delay);
    json_integer(json, "filter_delay", (int64_t)player->taps->latency);
    json_integer(json, "device_delay", player->stream->device_delay);
    json_integer(json, "delay", player_delay(player));
    json_number(json, "delay_ms", player_delay_ms(player));
}

void status_json_stream(const Player *player, Json *json)
{
    const Stream *stream = player->stream;
    json_string(json, "backend", stream->backend->name);
    json_string(json, "name", stream->name);
    if (stream->backend->accept_output) {
        json_string(json, "output", stream->output.title[0] ? stream->output.title : NULL);
    }
    json_integer(json, "rate", stream->rate);
    json_integer(json, "period", stream->period);
    json_integer(json, "threads", processor_threads(player->processor));
    json_bool(json, "memory_locked", player->memory_locked);
}

static void peaks_json(Json *json, const char *key, const float *peaks, uint32_t count)
{
    json_begin_array(json, key);
    for (uint32_t index = 0; index < count; index++) {
        json_number(json, NULL, round(100 * level_db(peaks[index])) / 100);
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
