#include "host-test/live/server.h"

#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/scratch.h"

static Process *server;
static jack_client_t *handle;

const char *unique(const char *name)
{
    static char texts[4][128];
    static unsigned next;
    char *text = texts[next++ % 4];
    const int client_length = (int)strcspn(name, ":");
    snprintf(text, sizeof texts[0], "%.*s%d%s", client_length, name, getpid(),
             name + client_length);
    return text;
}

const char *server_last_words(void)
{
    enum { MOST = 600 };
    if (!server) {
        return "";
    }
    process_await(server, "", 0);
    const size_t length = strlen(server->err);
    return server->err + (length > MOST ? length - MOST : 0);
}

static void message_drop(const char *text)
{
    (void)text;
}

void server_isolate(const char *alsa_configuration)
{
    setenv("JACK_DEFAULT_SERVER", unique("firtree-test-"), 1);
    setenv("JACK_NO_AUDIO_RESERVATION", "1", 1);
    setenv("HOME", scratch_folder(), 1);
    setenv("PIPEWIRE_REMOTE", scratch_path("pipewire-0"), 1);
    /* PortAudio 19.6 fails an assertion unless at least one ALSA device does not open. */
    char text[1024];
    snprintf(text, sizeof text, "pcm.absent { type absent }\n%s", alsa_configuration);
    setenv("ALSA_CONFIG_PATH", scratch_text("alsa.conf", text), 1);
}

static bool handle_open(void)
{
    jack_set_error_function(message_drop);
    jack_set_info_function(message_drop);
    handle = handle ? handle : jack_client_open(unique("handle"), JackNoStartServer, NULL);
    return handle != NULL;
}

static void handle_close(void)
{
    if (handle) {
        jack_client_close(handle);
        handle = NULL;
    }
}

int server_start(void **state)
{
    (void)state;
    server_isolate("");
    /* A server that is killed outright keeps one of the machine's eight places for servers. */
    server = process_start(WORDS("setpriv", "--pdeathsig", "TERM", "jackd", "-n",
                                 unique("firtree-test-"), "-r", "-S", "-t", "500", "-d", "dummy",
                                 "-r", "48000", "-p", "64"),
                           NULL);
    await(handle_open() || !process_running(server));
    if (!handle) {
        process_wait(server, PATIENCE);
        fail_msg("jackd did not start: %s", server->err);
    }
    return 0;
}

/* JACK leaves a file behind for each client that outlives its server. */
static void leftovers_remove(void)
{
    char pattern[128];
    snprintf(pattern, sizeof pattern, "/dev/shm/jack_sem.%u_firtree-test-%d_*", getuid(), getpid());
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    for (size_t index = 0; index < found.gl_pathc; index++) {
        unlink(found.gl_pathv[index]);
    }
    globfree(&found);
}

int server_stop(void **state)
{
    (void)state;
    handle_close();
    process_free(server);
    server = NULL;
    leftovers_remove();
    return 0;
}

void server_signal(int number)
{
    handle_close();
    process_stop(server, number, PATIENCE);
}

jack_client_t *server_handle(void)
{
    assert_true(handle_open());
    return handle;
}

void server_set_period(unsigned period)
{
    assert_int_equal(jack_set_buffer_size(server_handle(), period), 0);
}

jack_client_t *server_open_client(const char *name)
{
    jack_client_t *client = jack_client_open(unique(name), JackNoStartServer, NULL);
    assert_non_null(client);
    return client;
}

bool ports_connected(const char *source, const char *destination)
{
    const jack_port_t *port = jack_port_by_name(server_handle(), source);
    const char **names = port ? jack_port_get_all_connections(handle, port) : NULL;
    bool found = false;
    for (const char **name = names; name && *name; name++) {
        found |= strcmp(*name, destination) == 0;
    }
    jack_free((void *)names);
    return found;
}

void ports_connect(const char *source, const char *destination)
{
    await(jack_connect(server_handle(), source, destination) == 0 ||
          ports_connected(source, destination));
    await(ports_connected(source, destination));
}
