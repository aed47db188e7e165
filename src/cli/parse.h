/* From the words of a command line to settings. */
#ifndef CLI_PARSE_H
#define CLI_PARSE_H

#include "cli/settings.h"

/* Finds the command that the first one or two words name, and says how many it used. */
ibstab_status parse_command(const program *app, int count, char *const *words,
                            const command **found, int *used, ibstab_error *error);

/* Parses what follows the command. Release `s` afterwards, whether or not this succeeds. */
ibstab_status parse_options(const command *chosen, int count, char *const *words, settings *s,
                            ibstab_error *error);

/* The text of an option's default under this command, or NULL. */
const char *parse_default(const command *chosen, option_id id);

#endif
