/* Child processes with time limits. A child is killed when the thread that started it ends. */
#ifndef FIRTREE_TESTS_PROCESS_H
#define FIRTREE_TESTS_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

/* A list that ends in NULL: process_run(WORDS("ls", "-l"), NULL, 10). */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum { PROCESS_RUNNING = -1, PROCESS_TIMED_OUT = -2, PROCESS_NOT_FOUND = 127 };

typedef struct Process {
    pid_t id;
    int status; /* the exit status, 128 plus the signal that ended it, or one of the above */
    char *out;  /* all its standard output, as of the last call on it; it may move */
    char *err;  /* the same for standard error */
    size_t out_size;

    int input; /* the rest is private */
    int out_file;
    int err_file;
    size_t out_seen;
    char *line;
} Process;

/* argv[0] is looked up in PATH. `environment` is NULL, or a list of "NAME=value" to set and "NAME"
 * to unset. Output goes to memory, so the child never waits for its reader. */
Process *process_start(const char *const *argv, const char *const *environment);

/* Starts it with no input, and waits for it. */
Process *process_run(const char *const *argv, const char *const *environment, double seconds);

/* Writes to its standard input. False if it no longer reads. */
bool process_send(Process *process, const char *text);
void process_close_input(Process *process);

/* The next line of standard output without its end, good until the next such call. NULL if the
 * time runs out or the child ends first. */
const char *process_read_line(Process *process, double seconds);

/* Waits until `text` is anywhere in its standard output or standard error. */
bool process_await(Process *process, const char *text, double seconds);

bool process_running(Process *process);

/* Returns `status`. A child that outlasts the time is killed. */
int process_wait(Process *process, double seconds);

/* Sends a signal, and then waits as above. */
int process_stop(Process *process, int signal_number, double seconds);

/* Ends it if need be, with SIGTERM and then SIGKILL. NULL is allowed. */
void process_free(Process *process);

/* A setting for a child that will load our plugins: under AddressSanitizer it preloads the runtime
 * that they need, and otherwise it unsets LD_PRELOAD. */
const char *sanitizer_preload(void);

/* For a test's own polling: a steady clock in seconds, and a pause. */
double clock_seconds(void);
void sleep_seconds(double seconds);

#endif
