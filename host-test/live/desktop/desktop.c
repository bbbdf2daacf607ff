#include "host-test/live/desktop/desktop.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/support/reference.h"
#include "tests/support/scratch.h"
#include "tests/support/sound_file.h"

enum { MOST_CHILDREN = 64, STEADY_FRAMES = 4096, TONE_SECONDS = 2 * PATIENCE };

static Process *children[MOST_CHILDREN]; /* the server first */
static size_t child_count;
static Process *tool;

Process *child_start(const char *const *words)
{
    assert_below(child_count, MOST_CHILDREN);
    return children[child_count++] = process_start(words, NULL);
}

static bool tool_try(const char *const *words)
{
    process_free(tool);
    tool = process_run(words, NULL, PATIENCE);
    return tool->status == 0;
}

const char *tool_run(const char *const *words)
{
    if (!tool_try(words)) {
        fail_msg("%s %s: status %d: %s", words[0], words[1], tool->status, tool->err);
    }
    return tool->out;
}

const char *node_query(const char *name, const char *expression)
{
    /* pw-dump may print a second list, of what changed while it ran. */
    char program[1024];
    snprintf(program, sizeof program,
             "input | . as $all | .[] | select(.info.props[\"node.name\"]? == $name and "
             "(.type | endswith(\"Node\"))) | %s",
             expression);
    return TOOL("sh", "-c", "pw-dump | jq -nj --arg name \"$0\" \"$1\"", name, program);
}

void output_plug(const char *name, int priority, const char *more)
{
    char properties[1024];
    snprintf(properties, sizeof properties,
             "{ factory.name=support.null-audio-sink node.name=%s node.description=\"Test %s\" "
             "media.class=Audio/Sink object.linger=true audio.position=[FL,FR] "
             "priority.session=%d priority.driver=%d monitor.channel-volumes=true "
             "session.suspend-timeout-seconds=1 %s }",
             name, name, priority, priority, more);
    TOOL("pw-cli", "create-node", "adapter", properties);
    char port[128];
    snprintf(port, sizeof port, "%s:playback_FR", name);
    await(strstr(TOOL("pw-link", "-i"), port));
}

void output_unplug(const char *name)
{
    char id[16];
    snprintf(id, sizeof id, "%s", node_query(name, ".id"));
    TOOL("pw-cli", "destroy", id);
}

bool default_is(const char *name)
{
    return tool_try(WORDS("pactl", "get-default-sink")) &&
           strncmp(tool->out, name, strlen(name)) == 0 && tool->out[strlen(name)] == '\n';
}

void clock_force(const char *key, const char *value)
{
    TOOL("pw-metadata", "-n", "settings", "0", key, value);
}

static void environment_isolate(void)
{
    static unsigned count;
    count++;
    server_isolate("");
    const char *socket = scratch_path("%u/pipewire-0", count);
    const char *folder = scratch_path("%u", count);
    static const char *const folders[] = {"XDG_RUNTIME_DIR", "PIPEWIRE_RUNTIME_DIR",
                                          "XDG_STATE_HOME"};
    for (size_t index = 0; index < sizeof folders / sizeof folders[0]; index++) {
        setenv(folders[index], folder, 1);
    }
    static const char *const unwanted[] = {"DISPLAY", "PIPEWIRE_CONFIG_DIR", "PIPEWIRE_NODE",
                                           "PULSE_SINK", "PULSE_RUNTIME_PATH"};
    for (size_t index = 0; index < sizeof unwanted / sizeof unwanted[0]; index++) {
        unsetenv(unwanted[index]);
    }
    char address[4200];
    snprintf(address, sizeof address, "unix:%s/pulse/native", folder);
    setenv("PULSE_SERVER", address, 1);
    snprintf(address, sizeof address, "unix:path=%s/no-bus", folder);
    setenv("DBUS_SESSION_BUS_ADDRESS", address, 1);
    setenv("DBUS_SYSTEM_BUS_ADDRESS", address, 1);
    setenv("PIPEWIRE_REMOTE", socket, 1);
    setenv("LC_ALL", "C", 1);
    setenv("XDG_CONFIG_HOME", scratch_path("%u/config", count), 1);
    assert_non_null(getenv("DESKTOP_CONFIG"));
    TOOL("cp", "-r", getenv("DESKTOP_CONFIG"), getenv("XDG_CONFIG_HOME"));
}

void desktop_start_server(void)
{
    environment_isolate();
    child_start(WORDS("pipewire"));
    await(tool_try(WORDS("pw-cli", "info", "0")));
    child_start(WORDS("wireplumber"));
}

int desktop_start(void **state)
{
    (void)state;
    desktop_start_server();
    child_start(WORDS("pipewire-pulse"));
    output_plug("Speakers", 1000, "");
    output_plug("Headphones", 900, "");
    await(default_is("Speakers"));
    return 0;
}

void desktop_end_server(void)
{
    process_stop(children[0], SIGTERM, PATIENCE);
}

int desktop_stop(void **state)
{
    live_teardown(state);
    while (child_count > 0) {
        Process *child = children[--child_count];
        process_stop(child, SIGKILL, PATIENCE);
        process_free(child);
    }
    process_free(tool);
    tool = NULL;
    return 0;
}

const char *quarter(void)
{
    return scratch_text("quarter.txt", "Preamp: -12.0412 dB\n");
}

const char *tone_write(double seconds, int channels)
{
    const size_t frames = (size_t)(seconds * RATE);
    float *samples = must_calloc(frames * (size_t)channels, sizeof *samples);
    for (size_t index = 0; index < frames * (size_t)channels; index++) {
        samples[index] = PLAIN;
    }
    char name[32];
    snprintf(name, sizeof name, "tone-%zu-%d.wav", frames, channels);
    const char *path = sound_file_write(name, FLOAT_WAV, RATE, channels, samples, frames);
    free(samples);
    return path;
}

void tone_start(void)
{
    static const char *path;
    path = path ? path : tone_write(TONE_SECONDS, 2);
    child_start(WORDS("paplay", path));
}

Process *ear_start(const char *target, const char *properties)
{
    /* Later versions write a header unless they are told not to. */
    const char *raw = strstr(TOOL("pw-record", "--help"), "--raw") ? "--raw" : NULL;
    return child_start(WORDS("pw-record", "--target", target, "-P", properties, "--format", "f32",
                             "--latency", "1024", "-", raw));
}

Process *ear_open(const char *output)
{
    Process *ear = ear_start(output, "{ stream.capture.sink=true node.dont-reconnect=true }");
    ear_listen(ear, 1);
    return ear;
}

void ear_close(Process *ear)
{
    process_stop(ear, SIGKILL, PATIENCE);
}

const float *ear_samples(Process *ear, size_t *frames)
{
    process_running(ear);
    *frames = ear->out_size / (2 * sizeof(float));
    return (const float *)(const void *)ear->out;
}

static size_t ear_frames(Process *ear)
{
    size_t frames = 0;
    ear_samples(ear, &frames);
    return frames;
}

void ear_listen(Process *ear, size_t frames)
{
    const size_t end = ear_frames(ear) + frames;
    await(ear_frames(ear) >= end);
}

void ear_await(Process *ear, float level)
{
    const double end = clock_seconds() + PATIENCE;
    for (size_t steady = 0; steady < STEADY_FRAMES;) {
        ear_listen(ear, STEADY_FRAMES);
        size_t frames = 0;
        const float *samples = ear_samples(ear, &frames);
        for (steady = 0;
             steady < STEADY_FRAMES && fabsf(samples[2 * (frames - steady - 1)] - level) < 1e-3F;) {
            steady++;
        }
        if (clock_seconds() > end) {
            fail_msg("the level is %g, not %g\n%s", samples[2 * (frames - 1)], level,
                     live ? live->err : "");
        }
    }
}

size_t ear_count_above(Process *ear, float level)
{
    size_t frames = 0;
    size_t count = 0;
    const float *samples = ear_samples(ear, &frames);
    for (size_t frame = 0; frame < frames; frame++) {
        count += samples[2 * frame] > level;
    }
    return count;
}
