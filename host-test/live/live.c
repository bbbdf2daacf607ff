#include "host-test/live/live.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/scratch.h"
#include "tests/support/sound_file.h"

enum { MOST_WORDS = 32 };

Process *live;
static Process *finished;

static Process *command_start(const char *const *first, const char *const *rest)
{
    const char *argv[MOST_WORDS] = {getenv("FIRTREE")};
    assert_non_null(argv[0]);
    size_t count = 1;
    for (; first && *first; first++) {
        argv[count++] = *first;
    }
    for (; *rest && count + 1 < MOST_WORDS; rest++) {
        argv[count++] = *rest;
    }
    return process_start(argv, NULL);
}

void live_spawn(const char *const *words)
{
    process_free(live);
    live = command_start(NULL, words);
}

const char *live_start(const char *const *words)
{
    process_free(live);
    live = command_start(WORDS("run", "--json", "--name", unique("live")), words);
    return live_await("started");
}

const char *live_await(const char *event)
{
    char start[64];
    snprintf(start, sizeof start, "{\"event\":\"%s\"", event);
    const char *line = NULL;
    const double end = clock_seconds() + PATIENCE;
    while ((line = process_read_line(live, end - clock_seconds())) &&
           !strstr(line, "{\"event\":\"error\"") && !strstr(line, start)) {
    }
    if (!line || !strstr(line, start)) {
        fail_msg("no '%s' event, but: %s\n%s", event, line ? line : "nothing", live->err);
    }
    return line;
}

const char *live_ask(const char *format, ...)
{
    char command[4096];
    va_list values;
    va_start(values, format);
    vsnprintf(command, sizeof command, format, values);
    va_end(values);
    assert_true(process_send(live, command) && process_send(live, "\n"));
    return live_await("reply");
}

void live_await_swap(void)
{
    await(strstr(live_ask("status"), "\"swapping\":false"));
}

void live_stop(void)
{
    if (process_stop(live, SIGTERM, PATIENCE) != 0) {
        fail_msg("exit status %d: %s", live->status, live->err);
    }
    assert_contains(live->out, "{\"event\":\"stopped\"}\n");
}

const Process *firtree_run(const char *const *words)
{
    Process *process = command_start(NULL, words);
    process_close_input(process);
    process_wait(process, PATIENCE);
    process_free(finished);
    return finished = process;
}

int live_teardown(void **state)
{
    (void)state;
    process_free(live);
    process_free(finished);
    live = finished = NULL;
    return 0;
}

double json_field(const char *line, const char *key)
{
    char quoted[64];
    snprintf(quoted, sizeof quoted, "\"%s\":", key);
    assert_contains(line, quoted);
    const char *value = strstr(line, quoted) + strlen(quoted);
    return strtod(value + (*value == '['), NULL);
}

const char *wav_write(const char *name, const float *taps, size_t frames, int channels)
{
    return sound_file_write(name, FLOAT_WAV, RATE, channels, taps, frames);
}
