/* Users' text, written so that it stays text. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include <stdio.h>

#include "base/memory.h"

/* Control characters and bytes that are not UTF-8 appear as \xNN. */
void escape_terminal(FILE *file, const char *text);

/* The same, quoted where CSV needs it, and behind a ' if a spreadsheet would see a formula. */
void escape_csv(FILE *file, const char *text);

/* As for a terminal, to stand within gnuplot's single quotes. */
void escape_gnuplot(FILE *file, const char *text);

/* A JSON string. A byte that is not UTF-8 is taken as Latin-1. */
void escape_json(FILE *file, const char *text);

/* One word for a POSIX shell, quoted if it has to be; NULL if memory has run out. */
const char *escape_shell(const char *text, pool *memory);

#endif
