#include "cli/live/pipewire/connection.h"

#include <errno.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "cli/live/wake.h"

enum { PATIENCE_SECONDS = 5 };

static void on_done(void *user, uint32_t id, int number)
{
    Connection *connection = user;
    if (id == PW_ID_CORE && number == connection->awaited) {
        connection->answered = true;
        pw_thread_loop_signal(connection->loop, false);
    }
}

static void on_error(void *user, uint32_t id, int number, int result, const char *message)
{
    (void)number, (void)message;
    Connection *connection = user;
    if (id == PW_ID_CORE && (result == -EPIPE || result == -ECONNRESET)) {
        connection->gone = true;
        pw_thread_loop_signal(connection->loop, false);
        wake_up();
    }
}

bool connection_open(Connection *connection, Report *report)
{
    static const struct pw_core_events events = {PW_VERSION_CORE_EVENTS, .done = on_done,
                                                 .error = on_error};
    pw_init(NULL, NULL);
    /* The library's own words are for its developers, and would break into the status line. */
    if (!getenv("PIPEWIRE_DEBUG")) {
        pw_log_set_level(SPA_LOG_LEVEL_NONE);
    }
    connection->loop = pw_thread_loop_new("pipewire", NULL);
    if (connection->loop) {
        /* It asks for real-time priority. From 1.4 on, the library takes it for client.conf. */
        struct pw_properties *properties =
            pw_properties_new(PW_KEY_CONFIG_NAME, "client-rt.conf", NULL);
        connection->context =
            pw_context_new(pw_thread_loop_get_loop(connection->loop), properties, 0);
    }
    if (!connection->context) {
        return report_error(report, NULL, 0,
                            "PipeWire's library cannot start (is PipeWire installed?): %s",
                            strerror(errno));
    }
    connection->core = pw_context_connect(connection->context, NULL, 0);
    if (connection->core) {
        pw_core_add_listener(connection->core, &connection->listener, &events, connection);
        connection->stream_core = pw_context_connect(connection->context, NULL, 0);
    }
    if (!connection->stream_core) {
        return report_error(report, NULL, 0, "no PipeWire server is running");
    }
    const int result = pw_thread_loop_start(connection->loop);
    return result >= 0 ||
           report_error(report, NULL, 0, "cannot start a thread: %s", strerror(-result));
}

void connection_close(Connection *connection)
{
    if (connection->loop) {
        pw_thread_loop_stop(connection->loop);
    }
    if (connection->stream_core) {
        pw_core_disconnect(connection->stream_core);
    }
    if (connection->core) {
        spa_hook_remove(&connection->listener);
        pw_core_disconnect(connection->core);
    }
    if (connection->context) {
        pw_context_destroy(connection->context);
    }
    if (connection->loop) {
        pw_thread_loop_destroy(connection->loop);
    }
    pw_deinit();
}

void connection_lock(Connection *connection)
{
    pw_thread_loop_lock(connection->loop);
}

void connection_unlock(Connection *connection)
{
    pw_thread_loop_unlock(connection->loop);
}

bool connection_check(const Connection *connection, Report *report)
{
    return !connection->gone || report_error(report, NULL, 0, "the PipeWire server has stopped");
}

bool connection_sync(Connection *connection, Report *report)
{
    connection->answered = false;
    connection->awaited = pw_core_sync(connection->core, PW_ID_CORE, 0);
    while (!connection->answered && !connection->gone) {
        if (pw_thread_loop_timed_wait(connection->loop, PATIENCE_SECONDS) != 0) {
            return report_error(report, NULL, 0, "the PipeWire server does not answer");
        }
    }
    return connection_check(connection, report);
}

bool connection_promote(const Connection *connection, pthread_t thread)
{
    const pthread_t audio =
        (pthread_t)pw_data_loop_get_thread(pw_context_get_data_loop(connection->context));
    int policy = SCHED_OTHER;
    struct sched_param priority;
    return audio && pthread_getschedparam(audio, &policy, &priority) == 0 &&
           (policy & ~SCHED_RESET_ON_FORK) != SCHED_OTHER &&
           pthread_setschedparam(thread, policy, &priority) == 0;
}
