/* The one table of options, behind parsing, --help and the input columns of both programs. */
#ifndef CLI_OPTION_H
#define CLI_OPTION_H

#include <stdbool.h>

#include "structure/structure.h"

typedef enum {
    OPT_PATH,
    OPT_POSITIONS,
    OPT_PARTS,
    OPT_FRAME,
    OPT_N,
    OPT_P,
    OPT_K,
    OPT_L,
    OPT_MESH_WIDTH,
    OPT_RHO,
    OPT_DIM,
    OPT_KERNEL,
    OPT_GRID,
    OPT_TETHER,
    OPT_BENDING,
    OPT_DAMPING,
    OPT_BAND_LIMITED,
    OPT_SHIFT,
    OPT_EPSILON,
    OPT_R,
    OPT_Q,
    OPT_M,
    OPT_XI,
    OPT_INDEX_BASE,
    OPT_WEIGHT,
    OPT_SCALE, /* --scale KIND=… is one option for each kind, in the order of element_kind */
    OPT_LAST_SCALE = OPT_SCALE + ELEMENT_MATRIX,
    OPT_PERIODS,
    OPT_SCHEME,
    OPT_PREDICTOR,
    OPT_NEW_VELOCITY,
    OPT_IMPLICIT_VISCOSITY,
    OPT_HALF_STEP,
    OPT_IB2D_ADVECTION,
    OPT_SPEED,
    OPT_PHYSICS,
    OPT_MU,
    OPT_NOISE,
    OPT_AMPLITUDE,
    OPT_ASPECT,
    OPT_FORCE,
    OPT_SEED,
    OPT_TRIALS,
    OPT_TOLERANCE,
    OPT_STEP_TOLERANCE,
    OPT_DT,
    OPT_COURANT,
    OPT_STEPS,
    OPT_END_TIME,
    OPT_DECK_END_TIME,
    OPT_EVERY,
    OPT_SAFETY,
    OPT_CHECK,
    OPT_STRICT,
    OPT_RUN_CODE,
    OPT_INTERPRETER,
    OPT_THREADS,
    OPT_MODE,
    OPT_HISTORY,
    OPT_VTK,
    OPT_VORTICITY,
    OPT_VORTICITY_EVERY,
    OPT_VERBOSE,
    OPT_FORMAT,
    OPT_COLUMNS,
    OPT_NO_HEADER,
    OPT_COUNT
} option_id;

/* A set of options is written as {WITH(N), WITH(K)}. */
typedef bool option_set[OPT_COUNT];
#define WITH(id) [OPT_##id] = true
#define WITH_SCALE(kind) [OPT_SCALE + ELEMENT_##kind] = true
#define SCALE_OPTIONS                                                                              \
    WITH_SCALE(SPRING), WITH_SCALE(DAMPED_SPRING), WITH_SCALE(TARGET), WITH_SCALE(BEAM),           \
        WITH_SCALE(TORSIONAL_BEAM), WITH_SCALE(MASS)

#define TERM_SCALE_OPTIONS                                                                         \
    WITH_SCALE(SHEAR), WITH_SCALE(BULK), WITH_SCALE(BODY), WITH_SCALE(SURFACE), WITH_SCALE(MATRIX)
#define SCHEME_OPTIONS WITH(SCHEME), WITH(PREDICTOR), WITH(NEW_VELOCITY), WITH(IMPLICIT_VISCOSITY)

typedef enum {
    VALUE_FLAG,
    VALUE_WHOLE, /* these three take lists, and the numbers take ranges */
    VALUE_REAL,
    VALUE_CHOICE,
    VALUE_VECTOR, /* one real for each axis */
    VALUE_TEXT,
    VALUE_FILES /* every word up to the next option */
} value_kind;

typedef struct {
    const char *name;
    const char *column; /* repeats the value in each row, or NULL */
    value_kind kind;
    const char *placeholder;
    const char *help;
    const char *fallback;
    double least, most;
    bool above_least; /* `least` itself is refused */
    bool single;      /* takes no list */
    const char *const *choices;
} option;

extern const option option_table[OPT_COUNT];

#endif
