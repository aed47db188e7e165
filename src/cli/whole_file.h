/* An output file that is either written whole or left as it was. */
#ifndef CLI_WHOLE_FILE_H
#define CLI_WHOLE_FILE_H

#include <stdio.h>

#include "base/error.h"

typedef void file_writer(FILE *file, const void *context);

/* Writes beside `path` and then renames. A device or a pipe is written directly. */
ibstab_status whole_file_write(const char *path, file_writer *writer, const void *context,
                               ibstab_error *error);

/* Fails if the folder that `path` is in cannot be written to; for use before long work. */
ibstab_status whole_file_check(const char *path, ibstab_error *error);

#endif
