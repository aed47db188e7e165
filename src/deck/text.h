/* A file's text, as the readers want it: 8-bit, with \n between lines and a NUL at the end. */
#ifndef DECK_TEXT_H
#define DECK_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

enum { TEXT_MAX_INPUT = 1 << 20, TEXT_MAX_TABLE = 1 << 30 }; /* bytes */

typedef struct {
    char *bytes;        /* malloc'ed */
    const char *oddity; /* something that was converted, and that other programs trip on; or NULL */
} text_file;

/* Takes UTF-8, Latin-1 and UTF-16, with any line ends. On failure there is nothing to free. */
ibstab_status text_load(const char *path, size_t limit, text_file *text, ibstab_error *error);

/* The first size − 1 bytes of a regular file, as they are, and a NUL. */
ibstab_status text_peek(const char *path, char *start, size_t size, ibstab_error *error);

bool text_exists(const char *path);

/* Cuts the next line out of *rest, or returns NULL after the last. */
char *text_next_line(char **rest);

/* Cuts off a comment that starts with any of `marks`, and the blanks at both ends. */
char *text_strip(char *line, const char *marks);

#endif
