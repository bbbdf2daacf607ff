/* The manual page and the shells' completions, printed from the table of commands. */
#ifndef FIRTREE_CLI_MANUAL_MANUAL_H
#define FIRTREE_CLI_MANUAL_MANUAL_H

void man_page_print(void);
void bash_completion_print(void);
void zsh_completion_print(void);
void fish_completion_print(void);

#endif
