#include "deck/notes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static bool has_note(const deck_notes *notes, const char *text)
{
    for (int i = 0; i < notes->count; i++)
        if (strcmp(notes->text[i], text) == 0)
            return true;
    return false;
}

void deck_append(deck_notes *notes, const char *text)
{
    if (notes->count == DECK_MAX_NOTES)
        notes->text[DECK_MAX_NOTES - 1] = "and more";
    else if (text)
        notes->text[notes->count++] = text;
}

void deck_note(deck_notes *notes, const char *text)
{
    if (text && !has_note(notes, text))
        deck_append(notes, text);
}

void deck_warn(deck *d, const char *format, ...)
{
    char text[sizeof(ibstab_error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const bool full = d->warnings.count == DECK_MAX_NOTES;
    if (!has_note(&d->warnings, text))
        deck_note(&d->warnings, full ? "" : pool_format(&d->memory, "%s", text));
}

void deck_warn_lenient(deck *d, const char *path, int line, const char *what)
{
    const char *simulator = d->format->simulator;
    if (simulator && line)
        deck_warn(d, "%s:%d: %s itself may fail on %s", path, line, simulator, what);
    else if (simulator)
        deck_warn(d, "%s: %s itself may fail on %s", path, simulator, what);
}

void deck_doubt(deck *d, deck_doubts *doubts, doubt_kind kind, const char *format, ...)
{
    char text[sizeof(ibstab_error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!doubts->text[kind])
        doubts->text[kind] = pool_format(&d->memory, "%s", text);
}

const char *deck_join(deck *d, const deck_notes *notes, const char *between)
{
    const char *joined = "";
    for (int i = 0; joined && i < notes->count; i++)
        joined = pool_format(&d->memory, "%s%s%s", joined, i ? between : "", notes->text[i]);
    return joined ? joined : "";
}

void deck_note_source(deck *d, stiffness_source source)
{
    const place where = source.setting.where;
    for (const stiffness_source *known = d->source;
         known < d->source + min_int(d->sources, DECK_MAX_SOURCES); known++)
        if (known->kind == source.kind && known->setting.where.line == where.line &&
            known->setting.name == source.setting.name &&
            strcmp(known->setting.where.path, where.path) == 0)
            return;
    if (d->sources++ < DECK_MAX_SOURCES)
        d->source[d->sources - 1] = source;
}
