#include "cli/live/events.h"

#include <stdarg.h>
#include <string.h>

#include "cli/live/status/terminal.h"
#include "cli/live/status/text.h"
#include "cli/message.h"

Json event_begin(const char *name)
{
    Json json = {.stream = stdout};
    json_begin_object(&json, NULL);
    json_string(&json, "event", name);
    return json;
}

void reply_print(const char *format, ...)
{
    char text[2 * REPORT_TEXT];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    terminal_erase();
    message_make_plain(text);
    puts(text);
    fflush(stdout);
}

void event_warnings(const Client *client, const Report *report)
{
    if (report->warning_count > 0) {
        terminal_erase();
    }
    Report warnings = *report;
    warnings.error[0] = '\0';
    message_report(&warnings);
    for (int index = 0; client->json && index < report->warning_count; index++) {
        Json json = event_begin("warning");
        json_string(&json, "message", report->warnings[index]);
        json_end_object(&json);
    }
}

void event_error(const Client *client, const char *message, bool fatal)
{
    terminal_erase();
    message_error("%s%s", message, fatal ? "" : " (the old filter plays on)");
    if (client->json) {
        Json json = event_begin("error");
        json_string(&json, "message", message);
        json_bool(&json, "fatal", fatal);
        json_end_object(&json);
    }
}

/* `reason` is NULL at the start. */
static void state_tell(const Client *client, const char *name, const char *reason)
{
    if (client->json) {
        Json json = event_begin(name);
        if (reason) {
            json_string(&json, "reason", reason);
        }
        status_json_stream(&client->player, &json);
        status_json_filter(&client->player, &json);
        json_end_object(&json);
        return;
    }
    char text[REPORT_TEXT];
    terminal_erase();
    if (!reason || strcmp(reason, "rate") == 0 || strcmp(reason, "period") == 0) {
        status_describe_stream(&client->player, text, sizeof text);
        message_error("%s", text);
    }
    status_describe_filter(&client->player, text, sizeof text);
    message_error("%s %s", reason ? "now playing" : "playing", text);
}

void event_started(const Client *client)
{
    state_tell(client, "started", NULL);
}

void event_loaded(const Client *client, const char *reason)
{
    state_tell(client, "loaded", reason);
}

void event_output(const Client *client)
{
    if (client->json) {
        Json json = event_begin("output");
        status_json_stream(&client->player, &json);
        json_end_object(&json);
        return;
    }
    char text[REPORT_TEXT];
    terminal_erase();
    status_describe_stream(&client->player, text, sizeof text);
    message_error("%s", text);
}

void event_count(const Client *client, const char *name, unsigned total)
{
    if (client->json) {
        Json json = event_begin(name);
        json_integer(&json, "total", total);
        json_end_object(&json);
    }
}

void event_freewheel(const Client *client, bool freewheeling)
{
    if (client->json) {
        Json json = event_begin("freewheel");
        json_bool(&json, "freewheeling", freewheeling);
        json_end_object(&json);
    }
}

void event_stopped(const Client *client)
{
    terminal_erase();
    if (client->json) {
        Json json = event_begin("stopped");
        json_end_object(&json);
    }
}
