/* A rehearsal's limits against time, as a file. */
#ifndef CLI_SOLVE_HISTORY_H
#define CLI_SOLVE_HISTORY_H

#include "rehearsal/rehearsal.h"

ibstab_status history_write(const char *path, const deck *d, const attempt *run,
                            ibstab_error *error);

#endif
