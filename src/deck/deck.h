/* A user's input files, read into problems. Reading runs no code and writes no file. */
#ifndef DECK_DECK_H
#define DECK_DECK_H

#include "structure/problem.h"

enum { DECK_MAX_LEVELS = 16, DECK_MAX_NOTES = 32, DECK_MAX_PARTS = 1024 };

/* The points of one .vertex file. */
typedef struct {
    const char *file;
    int level; /* its place in deck.level */
    int first, count;
} deck_part;

typedef struct {
    int number; /* of the refinement level */
    problem problem;
} deck_level;

typedef struct {
    const char *text[DECK_MAX_NOTES];
    int count;
} deck_notes;

typedef struct {
    pool memory;
    const struct deck_format *format;
    const char *input;  /* the file that was read first */
    const char *folder; /* where it is: empty, or ending in a slash */
    double dt;          /* 0 if the deck has none */
    int index_base;
    deck_level level[DECK_MAX_LEVELS];
    int levels;
    deck_part part[DECK_MAX_PARTS];
    int parts;
    deck_notes warnings;
    deck_notes left_out;    /* one word for each thing switched on that the number ignores */
    deck_notes assumptions; /* for the report */
} deck;

typedef struct {
    int index_base;    /* for IB2d; −1 to detect it */
    double mesh_width; /* for a bare .vertex file; otherwise 0 */
} deck_options;

typedef struct deck_format {
    const char *name;
    const char *simulator; /* the program that the files are for, or NULL */
    /* `text` is that of d->input, and may be overwritten. */
    ibstab_status (*read)(deck *d, char *text, const deck_options *options, ibstab_error *error);
} deck_format;

/* `path` is an input file, its folder or a .vertex file. Release `d` whether or not this succeeds.
 */
ibstab_status deck_read(const char *path, const deck_options *options, deck *d,
                        ibstab_error *error);
void deck_release(deck *d);

/* Moves the points, part after part, to those of a legacy VTK or a .vertex file. */
ibstab_status deck_move(deck *d, const char *path, ibstab_error *error);

/* The path of a file that the deck names, or NULL if memory has run out. */
const char *deck_path(deck *d, const char *stem, const char *extension);

/* The part that holds a point of a level. */
const deck_part *deck_part_of(const deck *d, int level, int point);

#endif
