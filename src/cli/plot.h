/* Pictures, drawn by gnuplot from a script that holds its own data. */
#ifndef CLI_PLOT_H
#define CLI_PLOT_H

#include <stdbool.h>

#include "cli/whole_file.h"

/* True for a name that ends in .png or .svg. */
bool plot_is_wanted(const char *path);

/* For use before long work: fails, saying what to install, if the path needs gnuplot and it is
 * missing. */
ibstab_status plot_check(const char *path, ibstab_error *error);

/* `script` writes what follows the choice of terminal, output and style. The size is in pixels. */
ibstab_status plot_draw(const char *path, int width, int height, file_writer *script,
                        const void *context, ibstab_error *error);

/* A user's text, as a string of gnuplot's. A long one loses its start. */
void plot_quote(FILE *file, const char *text);

#endif
