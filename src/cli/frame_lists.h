/* A .visit file lists the frames of a run, and stands for all of them. */
#ifndef CLI_FRAME_LISTS_H
#define CLI_FRAME_LISTS_H

#include "cli/settings.h"

/* Replaces each such file among the --positions with its frames. */
ibstab_status frame_lists_expand(settings *s, ibstab_error *error);

#endif
