/* Audio files and runs of the command, for its tests. Whatever goes wrong fails the test. */
#ifndef FIRTREE_TESTS_CLI_SOUND_H
#define FIRTREE_TESTS_CLI_SOUND_H

#include "tests/support/process.h"

#include "tests/support/sound_file.h"

enum { SOUND_RATE = 48000, COMMAND_SECONDS = 120 };

typedef struct {
    SF_INFO info;
    float *samples; /* interleaved; the caller frees them */
} Sound;

/* Writes a file in the scratch folder, and returns its path. */
const char *sound_write(const char *name, int format, int channels, const float *samples,
                        size_t frames);

/* The same, of seeded noise. */
const char *sound_write_noise(const char *name, int format, int channels, size_t frames);

Sound sound_read(const char *path);

/* A copy of one channel. The caller frees it. */
float *sound_channel(const Sound *sound, int channel);

/* The built command, from the environment's FIRTREE. */
const char *firtree_program(void);

/* For `message`: nothing, or only that the filter or the output is loud, as noise may be. */
extern const char MAY_BE_LOUD[];

/* Checks the exit status and standard error, which must hold `message` or, for NULL, be empty.
 * Frees the process. */
void process_expect(Process *process, int status, const char *message);

#define FIRTREE(...) process_run(WORDS(firtree_program(), __VA_ARGS__), NULL, COMMAND_SECONDS)

/* Runs a line of shell in which $0 is the command, and $1 and so on are the arguments. */
#define SHELL(line, ...)                                                                           \
    process_run(WORDS("sh", "-c", line, firtree_program(), __VA_ARGS__), NULL, COMMAND_SECONDS)

void assert_file_holds(const char *path, const char *text);
void assert_files_equal(const char *one, const char *other);

/* Hidden ones too. */
size_t folder_count_files(const char *folder);

#endif
