/* Standard error: errors, warnings and progress. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

enum { REMEMBERED_MESSAGES = 64 };

typedef struct {
    const char *program;
    bool is_terminal;
    bool progress_shown;
    double next_progress;
    uint64_t said[REMEMBERED_MESSAGES]; /* hashes, so that a sweep says each thing once */
    unsigned said_count;
    char hint[4096]; /* lines for after the next message, each ended by NUL */
    size_t hint_size;
} console;

console console_open(const char *program_name);

/* One line, behind the program's name. */
void console_say(console *c, const char *format, ...) PRINTF_LIKE(2, 3);

/* A line to follow the next message, as it is. */
void console_add_hint(console *c, const char *line);

/* A line that the next one overwrites; only on a terminal, and a few times a second. */
void console_progress(console *c, const char *format, ...) PRINTF_LIKE(2, 3);
void console_clear_progress(console *c);

#endif
