/* A finding as named values: the columns of the program's rows, and the library's report. */
#ifndef JUDGE_COLUMNS_H
#define JUDGE_COLUMNS_H

#include "judge/finding.h"

/* In the order of element_kind, without those that only a sheet has. */
#define SHARE_COLUMNS                                                                              \
    "share_spring", "share_damped_spring", "share_target", "share_beam", "share_torsional_beam",   \
        "share_mass"

#define SCALE_COLUMNS                                                                              \
    "scale_spring", "scale_damped_spring", "scale_target", "scale_beam", "scale_torsional_beam",   \
        "scale_mass"
/* The same for the kinds that stand for a force_term. */
#define TERM_SHARE_COLUMNS                                                                         \
    "share_shear", "share_bulk", "share_body", "share_surface", "share_matrix"
#define TERM_SCALE_COLUMNS                                                                         \
    "scale_shear", "scale_bulk", "scale_body", "scale_surface", "scale_matrix"

#define SCHEME_COLUMNS "scheme", "predictor", "new_velocity", "implicit_viscosity"

#define REMEDY_COLUMNS                                                                             \
    "remedy_element", "remedy_factor", "remedy_lines", "dt_next", "next_limited_by"

/* Scripts count on this order, so a new column goes last. */
#define FINDING_COLUMNS                                                                            \
    "dt_critical", "dt_suggested", "stable", "dt_ratio", "stiffness_scale_max",                    \
        "first_step_cells", "limiting_element", "limiting_file", "limiting_line",                  \
        "limiting_vertex", "vertex_file", "limiting_x", "limiting_y", "limiting_z", SHARE_COLUMNS, \
        "level", "residual", "imaginary_ratio", "crop_error", "format", "left_out", "dt_elastic",  \
        "limited_by", "dt_start", "dt_masses", "dt_advection", "verdict", "doubts", "speed",       \
        "cell_reynolds", "speed_max", "time", "dt_error", REMEDY_COLUMNS

/* These come after all of the above, and after the inputs that were released with them. */
#define LATER_FINDING_COLUMNS                                                                      \
    SCHEME_COLUMNS, "mu", "periods", "parts", "frame", "limiting_part", "penalty_scale_max",       \
        TERM_SHARE_COLUMNS, TERM_SCALE_COLUMNS, "actions"

/* Receives the values. A number that is not finite, and a NULL text, do not apply. */
typedef struct {
    void (*number)(void *context, const char *column, double value);
    void (*flag)(void *context, const char *column, bool value);
    void (*text)(void *context, const char *column, const char *text);
    void *context;
} column_sink;

/* The inputs that the deck settles: index_base, mesh_width, rho, kernel and grid; and its format
   and left_out. Texts live as long as the deck. */
void columns_of_deck(deck *d, const column_sink *sink);

/* SCHEME_COLUMNS. */
void columns_of_scheme(const time_scheme *scheme, const column_sink *sink);

/* dt, and those of FINDING_COLUMNS that apply. */
void columns_of_finding(deck *d, const finding *f, const column_sink *sink);

/* The file and line of each of a remedy's outliers. */
const char *columns_outliers(deck *d, const remedy *r, const char *between);

/* What sets the critical step. */
typedef struct {
    const char *what; /* a kind of element, or the name of a limit; NULL if there is nothing */
    place where;
    const deck_part *part; /* NULL unless it is an element */
    const char *region;    /* of a finite-element body, as the user names it; or NULL */
    int vertex;            /* as the deck numbers it */
    bool has_position;
    vec position;
} finding_cause;
finding_cause columns_cause(const deck *d, const finding *f);

#endif
