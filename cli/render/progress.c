#include "cli/render/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "cli/clock.h"

enum { LINE_WIDTH = 48 };
static const double update_seconds = 0.1;

Progress progress_start(AudioLayout layout)
{
    return (Progress){.visible = isatty(STDERR_FILENO), .layout = layout, .started = seconds_now()};
}

void progress_show(Progress *progress, uint64_t frames)
{
    if (!progress->visible || frames == 0) {
        return;
    }
    const double elapsed = seconds_now() - progress->started;
    if (elapsed < progress->next_update) {
        return;
    }
    progress->next_update = elapsed + update_seconds;
    char line[LINE_WIDTH + 1];
    if (frames > progress->layout.frames || progress->layout.frames == AUDIO_LENGTH_UNKNOWN) {
        snprintf(line, sizeof line, "Rendered %.0f s", (double)frames / progress->layout.rate);
    } else {
        const double share = (double)frames / (double)progress->layout.frames;
        snprintf(line, sizeof line, "Rendering %3d%%, %.0f s left", (int)(100 * share),
                 elapsed / share - elapsed);
    }
    fprintf(stderr, "\r%-*s\r", LINE_WIDTH, line);
}

void progress_end(Progress *progress)
{
    if (progress->next_update > 0) {
        fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
    }
    progress->visible = false;
}
