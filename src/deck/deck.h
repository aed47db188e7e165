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

/* The points of one structure in the simulator's frames, which have those without a force too. */
typedef struct {
    int level_number;
    int count;
    const deck_part *part; /* NULL if its level was dropped */
} frame_part;

typedef struct {
    int number; /* of the refinement level */
    problem problem;
} deck_level;

typedef struct {
    const char *text[DECK_MAX_NOTES];
    int count;
} deck_notes;

/* A line of a file. */
typedef struct {
    const char *path;
    int line;
} place;

/* Reasons why a step below the critical one may fail all the same. */
typedef enum {
    DOUBT_CODE,
    DOUBT_START,
    DOUBT_ADVECTION,
    DOUBT_MASSES,
    DOUBT_COMPLEX,
    DOUBT_FIRST_STEP,
    DOUBT_MISREAD,
    DOUBT_RESTART,
    DOUBT_WRAP,
    DOUBT_TRACTION,
    DOUBT_KINDS
} doubt_kind;

/* For each kind, a sentence that names the doubt and what to do about it; or NULL. */
typedef struct {
    const char *text[DOUBT_KINDS];
} deck_doubts;

/* The routines that an IB2d deck can have beside it, in the order in which a step calls them. */
typedef enum {
    ROUTINE_SPRINGS,
    ROUTINE_TARGETS,
    ROUTINE_TORSIONAL_BEAMS,
    ROUTINE_BEAMS,
    ROUTINE_DAMPED_SPRINGS,
    ROUTINE_MUSCLES,
    ROUTINE_POINT_FORCE,
    ROUTINE_FLUID_FORCE,
    ROUTINES
} routine_kind;

/* What only an IB2d deck has. */
typedef struct {
    const char *stem; /* of its files */
    bool calls[ROUTINES];
    deck_notes beyond_us; /* the flags of what not even a rehearsal can include */
    double support;
    double skipped_half_steps; /* at the start; 0 if only that from rest is, which is harmless */
    place skipping_line;       /* in the user's driver; no path if that was not found */
    const char *driver_folder; /* NULL if it was not found */
    bool has_concentration, diffuses_by_axis;
    double diffusivity;
    place diffusion_line;
    const char *drag_file;
    const int *drag_lines; /* of each of its rows */
    int drag_rows;
} deck_ib2d;

/* What only an IBAMR deck has. */
typedef struct {
    double cfl;
    int cycles;
    bool aborts;             /* when the flow makes it cut its step */
    double inflow;           /* the fastest velocity that a side states as a number */
    double force_lag;        /* the half steps by which its scheme's force is late */
    const char *lower_bound; /* the setting that makes our limit only a lower bound, or NULL */
    frame_part *frame;       /* coarse levels first; NULL if they are just the deck's parts */
    int frame_parts;
} deck_ibamr;

typedef struct {
    pool memory;
    const struct deck_format *format;
    const char *input;  /* the file that was read first */
    const char *folder; /* where it is: empty, or ending in a slash */
    double dt;          /* 0 if the deck has none */
    double duration;    /* of its run; 0 likewise */
    int index_base;
    bool is_moved; /* its points are not where its own files have them */
    double time;   /* of the frame that they are from; NaN if it does not say */
    deck_level level[DECK_MAX_LEVELS];
    int levels;
    deck_part part[DECK_MAX_PARTS];
    int parts;
    deck_ib2d ib2d;
    deck_ibamr ibamr;
    deck_notes warnings;
    deck_doubts doubts;
    deck_notes left_out;    /* one word for each thing switched on that the number ignores */
    deck_notes assumptions; /* for the report */
} deck;

typedef enum { HALF_STEP_TAKEN, HALF_STEP_SKIPPED, HALF_STEP_DETECTED } half_step_rule;

/* The first two, and NULL. */
extern const char *const deck_half_step_names[];

/* The kinds of element that a deck can have come first in element_kind. */
enum { DECK_SCALED_KINDS = ELEMENT_MASS + 1 };

/* What replaces the deck's own values. A negative number, or NULL, leaves them alone. */
typedef struct {
    int index_base;
    double mesh_width, density, viscosity;
    double weight;                   /* on a bare file's forces */
    double scale[DECK_SCALED_KINDS]; /* on each kind's stiffness */
    int kernel, layout;
    half_step_rule half_step;
    const char *positions; /* a file of other positions for the points */
} deck_options;

/* Options that replace nothing. */
deck_options deck_as_written(void);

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

/* The path of a file that the deck names, or NULL if memory has run out. */
const char *deck_path(deck *d, const char *stem, const char *extension);

/* IBAMR reads names from its working directory, which is often not the input's folder. Returns the
   stem behind the first that has stem + extension: that folder, its parent, or our own working
   directory; failing all, behind the first. NULL if memory has run out. */
const char *deck_search(deck *d, const char *stem, const char *extension);

/* The part that holds a point of a level. */
const deck_part *deck_part_of(const deck *d, int level, int point);

/* The row of the drag's file that holds a position; no path if there is no such file. */
place deck_drag_place(const deck *d, vec position);

/* True if the deck calls any routine of its own. */
bool deck_has_routines(const deck *d);

#endif
