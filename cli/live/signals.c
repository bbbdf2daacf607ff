#include "cli/live/signals.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "cli/live/wake.h"

enum { GRACE_SECONDS = 8, STACK_BYTES = 1 << 18 };

static sigset_t taken;
static int forced_status;
static atomic_bool stop_wanted;
static atomic_bool hangup_came;

static void *signals_wait(void *unused)
{
    (void)unused;
    int number = 0;
    while (sigwait(&taken, &number) != 0 || number == SIGHUP) {
        hangup_came = true;
        wake_up();
    }
    stop_wanted = true;
    wake_up();
    sleep(GRACE_SECONDS);
    _exit(forced_status);
}

bool signals_begin(int stop_status, Report *report)
{
    forced_status = stop_status;
    /* Neither a reader that has gone nor a move to the background may stop the sound. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGTTIN, SIG_IGN);
    signal(SIGTTOU, SIG_IGN);
    sigemptyset(&taken);
    sigaddset(&taken, SIGINT);
    sigaddset(&taken, SIGTERM);
    sigaddset(&taken, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &taken, NULL);

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_t thread;
    const int error = pthread_create(&thread, &attributes, signals_wait, NULL);
    pthread_attr_destroy(&attributes);
    return !error || report_error(report, NULL, 0, "cannot start a thread: %s", strerror(error));
}

bool signals_stop_wanted(void)
{
    return stop_wanted;
}

bool signals_take_hangup(void)
{
    return atomic_exchange(&hangup_came, false);
}
