#include "cli/live/wake.h"

#include <pthread.h>
#include <sys/eventfd.h>

static int descriptor = -1;

static void descriptor_open(void)
{
    descriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
}

int wake_descriptor(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, descriptor_open);
    return descriptor;
}

void wake_up(void)
{
    eventfd_write(wake_descriptor(), 1);
}

void wake_clear(void)
{
    eventfd_t count = 0;
    eventfd_read(wake_descriptor(), &count);
}
