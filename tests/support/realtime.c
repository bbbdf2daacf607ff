#include "tests/support/realtime.h"

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif

#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) ||         \
    !defined(__x86_64__)

bool realtime_can_watch(void)
{
    return false;
}

void realtime_enter(void)
{
}

void realtime_leave(Offences *offences)
{
    (void)offences;
}

#else

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <ucontext.h>

static _Thread_local bool watching;
static _Thread_local volatile char selector;
static _Thread_local volatile Offences seen;

/* These stand in for the C library's functions throughout the process, under its own names. */
/* NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name) */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *memory);

#define COUNTED(counter, type, name, parameters, call)                                             \
    type name parameters; /* NOLINT(readability-redundant-declaration) */                          \
    type name parameters                                                                           \
    {                                                                                              \
        seen.counter += watching;                                                                  \
        call;                                                                                      \
    }

COUNTED(allocations, void *, malloc, (size_t size), return __libc_malloc(size))
COUNTED(allocations, void *, calloc, (size_t count, size_t size), return __libc_calloc(count, size))
COUNTED(allocations, void *, realloc, (void *old, size_t size), return __libc_realloc(old, size))
COUNTED(allocations, void *, aligned_alloc, (size_t unit, size_t size),
        return __libc_memalign(unit, size))
COUNTED(allocations, int, posix_memalign, (void **memory, size_t unit, size_t size),
        return (*memory = __libc_memalign(unit, size)) ? 0 : ENOMEM)
COUNTED(allocations, void, free, (void *memory), __libc_free(memory))

#define COUNTED_LOCK(name, type)                                                                   \
    int name(type lock)                                                                            \
    {                                                                                              \
        static _Thread_local int (*real)(type);                                                    \
        seen.locks += watching;                                                                    \
        if (!real) {                                                                               \
            *(void **)&real = dlsym(RTLD_NEXT, #name);                                             \
        }                                                                                          \
        return real(lock);                                                                         \
    }

COUNTED_LOCK(pthread_mutex_lock, pthread_mutex_t *)
COUNTED_LOCK(pthread_mutex_trylock, pthread_mutex_t *)
COUNTED_LOCK(pthread_rwlock_rdlock, pthread_rwlock_t *)
COUNTED_LOCK(pthread_rwlock_wrlock, pthread_rwlock_t *)
COUNTED_LOCK(pthread_spin_lock, pthread_spinlock_t *)
COUNTED_LOCK(sem_wait, sem_t *)
/* NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name) */

/* Counts the first system call, and then lets it and later ones through. */
static void on_system_call(int signal_number, siginfo_t *info, void *context)
{
    enum { SYSCALL_BYTES = 2 };
    (void)signal_number;
    selector = SYSCALL_DISPATCH_FILTER_ALLOW;
    seen.system_calls++;
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    registers[REG_RAX] = info->si_syscall;
    registers[REG_RIP] -= SYSCALL_BYTES;
}

bool realtime_can_watch(void)
{
    static _Thread_local bool armed;
    const struct sigaction action = {.sa_sigaction = on_system_call, .sa_flags = SA_SIGINFO};
    armed =
        armed || (sigaction(SIGSYS, &action, NULL) == 0 &&
                  prctl(PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_ON, 0, 0, &selector) == 0);
    return armed;
}

static long page_faults(void)
{
    struct rusage usage;
    getrusage(RUSAGE_THREAD, &usage);
    return usage.ru_minflt + usage.ru_majflt;
}

void realtime_enter(void)
{
    watching = realtime_can_watch();
    seen = (Offences){0, 0, 0, 0};
    seen.page_faults = page_faults();
    selector = watching ? SYSCALL_DISPATCH_FILTER_BLOCK : SYSCALL_DISPATCH_FILTER_ALLOW;
}

void realtime_leave(Offences *offences)
{
    selector = SYSCALL_DISPATCH_FILTER_ALLOW;
    offences->page_faults += watching ? page_faults() - seen.page_faults : 0;
    watching = false;
    offences->allocations += seen.allocations;
    offences->locks += seen.locks;
    offences->system_calls += seen.system_calls;
}

#endif
