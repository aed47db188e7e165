/* A user's input files, read into problems. Reading runs no code and writes no file. */
#ifndef DECK_DECK_H
#define DECK_DECK_H

#include "base/memory.h"
#include "grid/advection_2d.h"
#include "structure/problem.h"

enum { DECK_MAX_LEVELS = 16, DECK_MAX_NOTES = 32, DECK_MAX_PARTS = 1024, DECK_MAX_SOURCES = 64 };

/* The points of one .vertex file, or the nodes of one mesh. */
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

/* A value in the user's files that advice may ask to change. */
typedef struct {
    const char *name; /* NULL if the deck has none */
    place where;
    double value;
} deck_setting;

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
    DOUBT_NEGATIVE,
    DOUBT_SLIP,
    DOUBT_BORDERLINE,
    DOUBT_LOWER_BOUND,
    DOUBT_PRINT_DUMP, /* from here on they are a rehearsal's */
    DOUBT_GLOBALS,
    DOUBT_AT_REST,
    DOUBT_STEP_COUNT,
    DOUBT_ACCURACY,
    DOUBT_KINDS
} doubt_kind;

/* For each kind, a sentence that names the doubt and what to do about it; or NULL. */
typedef struct {
    const char *text[DOUBT_KINDS];
} deck_doubts;

/* A change to one key of the input file that removes a doubt. */
typedef struct {
    const char *name; /* NULL if there is none */
    const char *value;
    place where;       /* the key's line or, if it has to be added, the block's */
    const char *block; /* NULL unless it has to be added */
    /* Makes or undoes the change in the deck's problems; NULL if it does not affect them. */
    void (*apply)(void *context, bool on);
    void *context;
} deck_fix;

/* Where some elements of a kind get their stiffness: from a key, or from a column of a file. */
typedef struct {
    element_kind kind;
    deck_setting setting; /* for a file it has no name and no line */
    int column;           /* from 1 */
} stiffness_source;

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

/* What it takes to call an IB2d deck's routines, and to say where its drag comes from. */
typedef struct {
    const char *stem; /* of its files */
    bool calls[ROUTINES];
    double support;
    const char *driver_folder; /* NULL if it was not found */
    deck_notes added_folders;  /* that the main script puts on the path; in the order of search */
    bool has_subfolders[DECK_MAX_NOTES]; /* for each of those: they are on the path too */
    deck_notes globals;                  /* that the main script sets, and other files read */
    bool passes_wrong_table;             /* the torsional beams' to update_nonInv_Beams */
    const char *interpreter;             /* one that has been found to start; or NULL */
    const char *drag_file;
    const int *drag_lines; /* of each of its rows */
    int drag_rows;
} deck_ib2d;

/* A concentration that the flow carries, advanced by forward Euler. */
typedef struct {
    bool is_present;
    bool is_split_by_axis;
    double diffusivity;
    double uptake; /* k, in a source −k·c at the points that is spread like a force; or 0 */
    place where, uptake_where; /* the two are set */
} deck_concentration;

typedef enum {
    MASSES_BY_LEAPFROG,
    MASSES_BY_RUNGE_KUTTA /* which grows at any step */
} mass_rule;

/* What the program that runs the deck does, besides the scheme of each problem. A reader fills this
   in, so that nothing above it has to ask which program that is. */
typedef struct {
    bool states_scheme;        /* otherwise the scheme is our assumption, or the user's choice */
    int cycles;                /* of force and flow in a step; 0 stands for 1 */
    const char *lower_bound;   /* the setting that makes our limit only a lower bound, or NULL */
    const char *late_force;    /* the setting that makes the force late, or NULL */
    double skipped_half_steps; /* at the start; 0 if only that from rest is, which is harmless */
    place skipping_line;       /* in the user's driver; no path if that was not found */
    mass_rule masses;
    double cfl;  /* the Courant number at which it cuts its step; 0 if it never does */
    bool aborts; /* when it has to do that */
    bool can_be_rehearsed;
    advection_form advection;
} deck_simulator;

typedef struct {
    pool memory;
    const struct deck_format *format;
    const char *input;         /* the file that was read first */
    const char *folder;        /* where it is: empty, or ending in a slash */
    double dt;                 /* 0 if the deck has none */
    double duration;           /* of its run; 0 if the deck gives no end time */
    deck_setting step_setting; /* that sets dt, or would if it were added in that place */
    deck_setting
        frame_setting; /* the steps between frames, if the simulator's steps depend on it */
    int index_base;
    int frame_number; /* of the Exodus files; 0 if the deck has none */
    bool is_moved;    /* its points are not where its own files have them */
    double time;      /* of the frame that they are from; NaN if it does not say */
    deck_level level[DECK_MAX_LEVELS];
    int levels;
    deck_part part[DECK_MAX_PARTS];
    int parts;
    frame_part *frame; /* coarse levels first; NULL if they are just the deck's parts */
    int frame_parts;

    deck_simulator simulator;
    deck_ib2d ib2d;
    deck_concentration concentration;
    bool lacks_viscosity; /* neither the files nor the options give one, and it is taken as 0 */
    double inflow;        /* the fastest velocity that a side prescribes */
    place unread_side;    /* a formula for one that could not be evaluated; no path if none */
    stiffness_source source[DECK_MAX_SOURCES];
    int sources;                 /* if they exceed the array, advice cannot list them */
    double scale[ELEMENT_KINDS]; /* what the options have multiplied each kind's stiffness by */
    deck_fix fix[DOUBT_KINDS];
    deck_notes hint; /* lines to show after the error, if the deck cannot be read */
    deck_notes warnings;
    deck_doubts doubts;
    deck_notes left_out;          /* one word for each thing switched on that the number ignores */
    deck_notes unsupported_flags; /* those of them that not even a rehearsal can include */
    deck_notes assumptions;       /* for the report */
} deck;

typedef enum { HALF_STEP_TAKEN, HALF_STEP_SKIPPED, HALF_STEP_DETECTED } half_step_rule;

/* "old" and "new", and NULL. */
extern const char *const deck_advection_names[];

/* The first two, and NULL. */
extern const char *const deck_half_step_names[];

/* The kinds of element that a deck can have come first in element_kind. */
enum { DECK_SCALED_KINDS = ELEMENT_MATRIX + 1 };

/* What replaces the deck's own values. A negative number, or NULL, leaves them alone. */
typedef struct {
    int index_base;
    double mesh_width, density, viscosity;
    double weight;                   /* on a bare file's forces */
    double scale[DECK_SCALED_KINDS]; /* on each kind's stiffness */
    double speed;                    /* the fastest flow that the user expects */
    int kernel, layout;
    int advection;     /* IB2d's, as a place in deck_advection_names */
    int frame;         /* of the Exodus files, from 1 */
    const char *parts; /* a file with the IBStab block */
    half_step_rule half_step;
    scheme_choice scheme;
    const char *periods;   /* of a bare file's box, in cells, with commas between */
    const char *positions; /* a file of other positions for the points */
    /* Tries a call in another process, and says whether that lived; NULL to trust all libraries. */
    bool (*survives)(void (*function)(const void *context), const void *context);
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

/* A name from the user's files, with slashes for its backslashes and WSL's mount for a drive's
   letter. NULL if memory has run out. */
const char *deck_unix_name(deck *d, const char *name);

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

/* The path as a report shows it, without the deck's folder. */
const char *deck_short_path(const deck *d, const char *path);

/* True if the simulator shortens its step for a fast flow, and carries on. */
static inline bool deck_cuts_its_step(const deck *d)
{
    return d->simulator.cfl > 0 && !d->simulator.aborts;
}

/* The problem of the finest level that has a force. */
static inline const problem *deck_finest(const deck *d)
{
    return &d->level[d->levels - 1].problem;
}

/* True if the deck calls any routine of its own. */
bool deck_has_routines(const deck *d);

#endif
