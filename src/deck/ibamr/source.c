#include "deck/ibamr/source.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "deck/notes.h"
#include "deck/text.h"

enum { MAX_SOURCE_BYTES = 4 << 20, MAX_SOURCES = 256 };
static const char CALL[] = "registerSpringForceFunction";
static const char BLANKS[] = " \t\n";

static int is_source(const struct dirent *entry)
{
    static const char *const endings[] = {".cpp", ".cc", ".cxx", ".c", ".h", ".hpp"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (names_end_with(entry->d_name, endings[i]))
            return 1;
    return 0;
}

static void blank_comments(char *text)
{
    for (char *at = strchr(text, '/'); at; at = strchr(at, '/')) {
        const char *closing = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        const char *end = closing        ? closing + 2
                          : at[1] == '/' ? at + strcspn(at, "\n")
                          : at[1] == '*' ? at + strlen(at)
                                         : at + 1;
        for (; at < end; at++)
            *at = *at == '\n' ? '\n' : ' ';
    }
}

/* The line of a call whose first argument is 0, or else 0. */
static int find_call(char *text)
{
    blank_comments(text);
    for (const char *at = strstr(text, CALL); at; at = strstr(at + 1, CALL)) {
        const char *next = at + strlen(CALL);
        const char *expected = "(0,";
        for (next += strspn(next, BLANKS); *expected && *next == *expected; expected++)
            next += 1 + strspn(next + 1, BLANKS);
        int line = 1;
        for (const char *c = text; !*expected && c < at; c++)
            line += *c == '\n';
        if (!*expected)
            return line;
    }
    return 0;
}

static void scan_file(deck *d, const char *path)
{
    text_file text = {0};
    if (path && text_load(path, MAX_SOURCE_BYTES, &text, NULL) == IBSTAB_NO_MEMORY)
        d->memory.failed = true;
    const int line = text.bytes ? find_call(text.bytes) : 0;
    free(text.bytes);
    if (line == 0)
        return;
    deck_note(&d->left_out, "spring_functions");
    deck_doubt(d, &d->doubts, DOUBT_CODE,
               "%s:%d replaces spring function 0, and the number takes every spring as linear; put "
               "that law's "
               "slope in the files, or give the law to the library",
               path, line);
}

void ibamr_scan_source(deck *d, const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *folder = pool_format(&d->memory, "%.*s", slash ? (int)(slash - path) + 1 : 0, path);
    struct dirent **entries = NULL;
    const int count = folder ? scandir(*folder ? folder : ".", &entries, is_source, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        if (i < MAX_SOURCES)
            scan_file(d, pool_format(&d->memory, "%s%s", folder, entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
}
