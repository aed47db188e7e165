/* Ctrl-C ends the program at once, but leaves finished rows whole and no half-written file. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include <stdbool.h>

void interrupt_install(void);

/* While deferred, a first signal only makes interrupt_is_pending true, and ends the program when
   the deferral does. */
void interrupt_defer(bool on);
bool interrupt_is_pending(void);

/* A signal that arrives between these two calls waits for the second. */
void interrupt_hold(void);
void interrupt_release(void);

/* What a signal writes to standard output and which file it deletes, or NULL. */
void interrupt_set_closing(const char *text);
void interrupt_set_scratch_file(const char *path);

#endif
