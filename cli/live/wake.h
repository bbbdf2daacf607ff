/* Lets any thread end the main loop's sleep, which may last for seconds. */
#ifndef FIRTREE_CLI_LIVE_WAKE_H
#define FIRTREE_CLI_LIVE_WAKE_H

/* It can be read from wake_up() until wake_clear(). -1 where the system has none left. */
int wake_descriptor(void);

/* Not for the audio thread. */
void wake_up(void);
void wake_clear(void);

#endif
