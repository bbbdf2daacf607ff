#include "cli/live/status/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { BAR_MOST = 20, BAR_RANGE_DB = 60, QUIET_DB = -99 };

void status_describe_plan(const firtree_plan *plan, char text[PLAN_TEXT])
{
    const char *head = plan->tree[0] ? plan->tree : "direct";
    int used = snprintf(text, PLAN_TEXT, "%s", plan->head_taps || !plan->stage_count ? head : "");
    for (uint32_t stage = 0; stage < plan->stage_count; stage++) {
        used += snprintf(text + used, PLAN_TEXT - (size_t)used, "%s%u", used ? "+" : "",
                         plan->stages[stage].block);
    }
}

void status_describe_filter(const Player *player, char *text, size_t size)
{
    char plan[PLAN_TEXT];
    status_describe_plan(&player->plan, plan);
    snprintf(text, size, "%s: %u in, %u out, %zu taps, plan %s, delay %u frames (%.2f ms)",
             player->path, player->taps->inputs, player->taps->outputs, taps_length(player->taps),
             plan, player_delay(player), player_delay_ms(player));
}

void status_describe_stream(const Player *player, char *text, size_t size)
{
    const Stream *stream = player->stream;
    const char *output = stream->output.title;
    const char *way = *output ? " to " : stream->backend->accept_output ? " with no output" : "";
    snprintf(text, size, "%s %s '%s'%s%s, %u Hz, period %u", stream->backend->title,
             stream->backend->noun, stream->name, way, output, stream->rate, stream->period);
}

/* The loudest channel, as "####.. -12". */
static void meter_draw(const float *peaks, uint32_t count, size_t width, char *text, size_t size)
{
    double level = QUIET_DB;
    for (uint32_t index = 0; index < count; index++) {
        level = fmin(fmax(level, level_db(peaks[index])), -QUIET_DB);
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
    status_describe_plan(&player->plan, plan);
    snprintf(rest, sizeof rest, "%s%s %u DSP %2.0f%% xruns %u delay %.1f ms plan %s",
             player->settings.bypass ? "BYPASS " : "", levels->clipped ? "CLIP" : "clip",
             levels->clipped, 100 * stream->backend->load(stream), stream->xruns,
             player_delay_ms(player), plan);

    const size_t needed = strlen("in  -99 dB out  -99 dB ") + strlen(rest);
    const size_t room = columns > needed ? (columns - needed) / 2 : 0;
    const size_t width = room < BAR_MOST ? room : BAR_MOST;
    char input[BAR_MOST + 32];
    char output[BAR_MOST + 32];
    meter_draw(levels->inputs, player->taps->inputs, width, input, sizeof input);
    meter_draw(levels->outputs, player->taps->outputs, width, output, sizeof output);
    snprintf(text, size, "in %s out %s %s", input, output, rest);
}
