/* The status line on standard error. It stands above the cursor, which leaves the last line free
 * for typing commands. */
#ifndef FIRTREE_CLI_LIVE_STATUS_TERMINAL_H
#define FIRTREE_CLI_LIVE_STATUS_TERMINAL_H

#include <stdbool.h>
#include <stddef.h>

/* Whether this descriptor is a terminal that another job has at present. */
bool terminal_is_taken(int descriptor);

/* The columns that the line may fill; 0 where there should be no line. */
size_t terminal_columns(void);

void terminal_draw(const char *text);

/* Takes the line away, before anything else is printed. */
void terminal_erase(void);

/* The same, after a line of input whose echo has moved the cursor down. */
void terminal_erase_after_input(void);

#endif
