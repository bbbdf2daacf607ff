#include "cli/command_table.h"

extern const Command render_command;
extern const Command info_command;
extern const Command convert_command;
extern const Command plan_command;
extern const Command run_command;
extern const Command latency_command;

/* clang-format off */
const Command *const commands[] = {
    &render_command,
    &plan_command,
    &info_command,
    &convert_command,
    &run_command,
    &latency_command,
    NULL,
};
/* clang-format on */
