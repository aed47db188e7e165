#include "cli/console.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/escape.h"

static const double PROGRESS_INTERVAL = 0.25;

console console_open(const char *program_name)
{
    return (console){.program = program_name,
                     .is_terminal = isatty(STDERR_FILENO),
                     .next_progress = clock_seconds() + PROGRESS_INTERVAL};
}

static bool is_news(console *c, const char *line)
{
    uint64_t hash = 0xcbf29ce484222325U; /* FNV-1a */
    for (; *line; line++)
        hash = (hash ^ (unsigned char)*line) * 0x100000001b3U;
    for (int i = 0; i < REMEMBERED_MESSAGES; i++)
        if (c->said[i] == hash)
            return false;
    c->said[c->said_count++ % REMEMBERED_MESSAGES] = hash;
    return true;
}

void console_say(console *c, const char *format, ...)
{
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    const char *end = c->hint + c->hint_size;
    c->hint_size = 0;
    if (!is_news(c, line))
        return;
    console_clear_progress(c);
    fprintf(stderr, "%s: ", c->program);
    escape_terminal(stderr, line);
    fputc('\n', stderr);
    for (const char *hint = c->hint; hint < end; hint += strlen(hint) + 1) {
        escape_terminal(stderr, hint);
        fputc('\n', stderr);
    }
}

void console_add_hint(console *c, const char *line)
{
    const size_t size = strlen(line) + 1;
    if (size <= sizeof c->hint - c->hint_size) {
        memcpy(c->hint + c->hint_size, line, size);
        c->hint_size += size;
    }
}

void console_progress(console *c, const char *format, ...)
{
    if (!c->is_terminal || clock_seconds() < c->next_progress)
        return;
    c->next_progress = clock_seconds() + PROGRESS_INTERVAL;
    c->progress_shown = true;
    va_list arguments;
    va_start(arguments, format);
    fputs("\r\033[K", stderr);
    vfprintf(stderr, format, arguments);
    fflush(stderr);
    va_end(arguments);
}

void console_clear_progress(console *c)
{
    if (c->progress_shown) {
        fputs("\r\033[K", stderr);
        fflush(stderr);
    }
    c->progress_shown = false;
}
