/* A deck goes in, and a finding comes out: all that the report on it says. The programs and the
   library only present it. */
#ifndef JUDGE_FINDING_H
#define JUDGE_FINDING_H

#include "judge/concentration.h"
#include "judge/limits.h"
#include "judge/remedy.h"
#include "spectrum/blame.h"
#include "spectrum/negative.h"

typedef struct {
    double dt;     /* the intended step; 0 for the deck's own */
    double safety; /* the suggested step over the least limit */
    double speed;  /* the fastest flow that the user expects, or 0 */
    spectrum_options search;
    bool wants_remedy; /* work out which stiffness to change, which costs more */
} question;

static const double FINDING_SAFETY = 0.8; /* the usual one */

typedef enum { VERDICT_STABLE, VERDICT_DOUBTFUL, VERDICT_UNSTABLE } verdict_kind;

/* A step that does not apply is infinite. */
typedef struct {
    double dt;                /* the intended step, or 0 if there is none */
    double step[LIMIT_KINDS]; /* The slip and drag limits include the elastic forces. */
    double critical, suggested;
    limit_kind limited_by;   /* the critical step */
    limit_kind suggested_by; /* the suggested one */
    bool is_lower_bound;     /* the true critical step may be longer */
    verdict_kind verdict;
    const element *repelling; /* so negative that no step is stable; or NULL */
    deck_doubts doubts;
    concentration_limit concentration; /* its step is step[LIMIT_DIFFUSION] */
    remedy remedy;
    double penalty_scale; /* the factor by which a stable body's tethers could be stiffer */
    double speed;         /* that step[LIMIT_ADVECTION] is for */
    const char *speed_source;
    bool lacks_speed; /* a side drives the flow, and it is not known how fast */
    double cell_reynolds;
    double speed_max;        /* at which IBAMR would cut the step that is judged */
    const element *lightest; /* the mass that sets step[LIMIT_MASSES] */

    /* These describe the level with the shortest step, if any has one. */
    int level;
    spectrum_limit limit;
    blame blame;
    const vec *mode;  /* in the deck's memory; its longest vector has length 1 */
    vec dragged_most; /* the place where the mode meets the most drag */

    /* The worst of all levels. */
    double stiffness_scale, first_step_cells, flutter_rate;
    double slip_speed; /* at the start, in cells per unit of time */
    bool is_symmetric;
    negative_mode negative;
    int negative_level;
} finding;

/* Texts and arrays of the finding live in the deck's memory. */
ibstab_status finding_make(deck *d, const question *q, finding *f, ibstab_error *error);

/* The step that is judged: the intended one, or else the suggested one. */
static inline double finding_step(const finding *f)
{
    return f->dt > 0 ? f->dt : f->suggested;
}

/* The least of the critical step and the estimates. */
static inline double finding_least_limit(const finding *f)
{
    return f->suggested_by == f->limited_by ? f->critical : f->step[f->suggested_by];
}

/* The estimated relative error of the critical step. */
static inline double finding_error(const finding *f)
{
    return f->limited_by == LIMIT_DIFFUSION ? 0 : f->limit.error + f->limit.crop_error;
}

/* The level with the shortest critical step, and that limit. */
ibstab_status finding_least_stable(deck *d, spectrum_options options, int *level,
                                   spectrum_limit *limit, ibstab_error *error);

#endif
