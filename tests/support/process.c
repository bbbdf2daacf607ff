#include "tests/support/process.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "tests/support/reference.h"

static const double POLL_SECONDS = 0.002;
static const double GRACE_SECONDS = 10;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void sleep_seconds(double seconds)
{
    const time_t whole = (time_t)seconds;
    nanosleep(&(struct timespec){whole, (long)(1e9 * (seconds - (double)whole))}, NULL);
}

static _Noreturn void child_become(const Process *process, int input, const char *const *argv,
                                   const char *const *environment)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    /* A shell's background job, for one, hands down ignored signals. */
    for (int number = 1; number < SIGSYS; number++) {
        signal(number, SIG_DFL);
    }
    dup2(input, STDIN_FILENO);
    dup2(process->out_file, STDOUT_FILENO);
    dup2(process->err_file, STDERR_FILENO);
    for (; environment && *environment; environment++) {
        if (strchr(*environment, '=')) {
            putenv((char *)*environment);
        } else {
            unsetenv(*environment);
        }
    }
    execvp(argv[0], (char *const *)argv);
    perror(argv[0]);
    _exit(PROCESS_NOT_FOUND);
}

static int capture_create(void)
{
    const int file = memfd_create("output", MFD_CLOEXEC);
    return fcntl(file, F_SETFL, O_APPEND) == 0 ? file : -1;
}

static size_t capture_read(int file, char **text)
{
    struct stat status;
    const size_t size = fstat(file, &status) == 0 ? (size_t)status.st_size : 0;
    free(*text);
    *text = must_calloc(size + 1, 1);
    return pread(file, *text, size, 0) == (ssize_t)size ? size : 0;
}

Process *process_start(const char *const *argv, const char *const *environment)
{
    Process *process = must_calloc(1, sizeof *process);
    process->status = PROCESS_RUNNING;
    process->out_file = capture_create();
    process->err_file = capture_create();
    int ends[2];
    const bool ready = process->out_file >= 0 && process->err_file >= 0 && !pipe2(ends, O_CLOEXEC);
    process->id = ready ? fork() : -1;
    if (process->id < 0) {
        perror(argv[0]);
        abort();
    }
    if (process->id == 0) {
        child_become(process, ends[0], argv, environment);
    }
    close(ends[0]);
    process->input = ends[1];
    process_running(process);
    return process;
}

Process *process_run(const char *const *argv, const char *const *environment, double seconds)
{
    Process *process = process_start(argv, environment);
    process_close_input(process);
    process_wait(process, seconds);
    return process;
}

bool process_send(Process *process, const char *text)
{
    signal(SIGPIPE, SIG_IGN);
    return write(process->input, text, strlen(text)) == (ssize_t)strlen(text);
}

void process_close_input(Process *process)
{
    if (process->input >= 0) {
        close(process->input);
        process->input = -1;
    }
}

bool process_running(Process *process)
{
    int status = 0;
    if (process->status == PROCESS_RUNNING && waitpid(process->id, &status, WNOHANG) > 0) {
        process->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    process->out_size = capture_read(process->out_file, &process->out);
    capture_read(process->err_file, &process->err);
    return process->status == PROCESS_RUNNING;
}

/* Pauses and looks again. False where nothing more can come in time. */
static bool process_poll(Process *process, double deadline)
{
    if (process->status != PROCESS_RUNNING || clock_seconds() > deadline) {
        return false;
    }
    sleep_seconds(POLL_SECONDS);
    process_running(process);
    return true;
}

const char *process_read_line(Process *process, double seconds)
{
    const double deadline = clock_seconds() + seconds;
    process_running(process);
    do {
        const char *start = process->out + process->out_seen;
        const char *end = strchr(start, '\n');
        if (end) {
            free(process->line);
            process->line = strndup(start, (size_t)(end - start));
            process->out_seen += (size_t)(end - start) + 1;
            return process->line;
        }
    } while (process_poll(process, deadline));
    return NULL;
}

bool process_await(Process *process, const char *text, double seconds)
{
    const double deadline = clock_seconds() + seconds;
    process_running(process);
    do {
        if (strstr(process->out, text) || strstr(process->err, text)) {
            return true;
        }
    } while (process_poll(process, deadline));
    return false;
}

int process_wait(Process *process, double seconds)
{
    const double deadline = clock_seconds() + seconds;
    while (process_poll(process, deadline)) {
    }
    if (process_running(process)) {
        kill(process->id, SIGKILL);
        waitpid(process->id, NULL, 0);
        process->status = PROCESS_TIMED_OUT;
    }
    return process->status;
}

int process_stop(Process *process, int signal_number, double seconds)
{
    if (process_running(process)) {
        kill(process->id, signal_number);
    }
    return process_wait(process, seconds);
}

void process_free(Process *process)
{
    if (!process) {
        return;
    }
    process_close_input(process);
    process_stop(process, SIGTERM, GRACE_SECONDS);
    close(process->out_file);
    close(process->err_file);
    free(process->out);
    free(process->err);
    free(process->line);
    free(process);
}

const char *sanitizer_preload(void)
{
    static char setting[4096] = "LD_PRELOAD";
    Dl_info runtime;
    if (dladdr(dlsym(RTLD_DEFAULT, "__asan_init"), &runtime)) {
        snprintf(setting, sizeof setting, "LD_PRELOAD=%s", runtime.dli_fname);
    }
    return setting;
}
