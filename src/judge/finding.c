#include "judge/finding.h"

#include <string.h>

#include "deck/notes.h"
#include "judge/doubts.h"
#include "judge/initial_speed.h"
#include "judge/rescale.h"
#include "spectrum/estimates.h"
#include "structure/repulsion.h"
#include "structure/slip.h"

/* Forces that move no point by this many cells in a step are as good as in balance. Others are let
   go at this share of the critical step, and at no more than this Courant number. */
static const double BALANCED_CELLS = 2e-4;
static const double RELEASE_SHARE = 0.7;
static const double RELEASE_COURANT = 0.5;

/* What is done with each level that has a limit, while its spectrum is in memory. */
typedef ibstab_status level_visitor(void *context, int level, bool is_least, spectrum *theory,
                                    ibstab_error *error);

/* Each limit is searched closely enough to compare with dt, unless that is 0. Fails with
   IBSTAB_NO_LIMIT if no level has one. */
static ibstab_status visit_levels(deck *d, spectrum_options options, double dt,
                                  level_visitor *visit, void *context, ibstab_error *error)
{
    double least = HUGE_VAL;
    ibstab_status status = IBSTAB_OK;
    for (int level = 0; level < d->levels && (!status || status == IBSTAB_NO_LIMIT); level++) {
        spectrum theory;
        status = spectrum_prepare(&theory, &d->level[level].problem, options, error);
        if (status == IBSTAB_OK)
            status = spectrum_solve(&theory, error);
        if (status == IBSTAB_OK && dt > 0)
            status = spectrum_sharpen(&theory, dt, error);
        if (status == IBSTAB_OK) {
            const bool is_least = theory.limit.dt < least;
            least = fmin(least, theory.limit.dt);
            status = visit(context, level, is_least, &theory, error);
        }
        spectrum_release(&theory);
    }
    if (status == IBSTAB_NO_LIMIT && isfinite(least))
        return IBSTAB_OK;
    if (status != IBSTAB_OK)
        error_prefix(error, "%s: ", d->input);
    return status;
}

static ibstab_status keep_least(void *context, int level, bool is_least, spectrum *theory,
                                ibstab_error *error)
{
    (void)error;
    finding *f = context;
    if (is_least) {
        f->level = level;
        f->limit = theory->limit;
    }
    return IBSTAB_OK;
}

ibstab_status finding_least_stable(deck *d, spectrum_options options, int *level,
                                   spectrum_limit *limit, ibstab_error *error)
{
    finding f = {0};
    TRY(visit_levels(d, options, 0, keep_least, &f, error));
    *level = f.level;
    *limit = f.limit;
    return IBSTAB_OK;
}

typedef struct {
    deck *deck;
    const question *question;
    finding *finding;
} inquiry;

static const vec *copy_mode(const spectrum *theory, pool *memory)
{
    const int points = theory->top.problem->structure.points;
    vec *mode = POOL_ARRAY(memory, vec, (size_t)points);
    double longest = 0;
    for (int i = 0; i < points; i++)
        longest = fmax(longest, vec_length(theory->mode[i]));
    for (int i = 0; mode && longest > 0 && i < points; i++)
        mode[i] = vec_scale(1 / longest, theory->mode[i]);
    return mode;
}

static void describe_mode(const inquiry *in, spectrum *theory, const blame *cause)
{
    finding *f = in->finding;
    f->blame = *cause;
    f->mode = copy_mode(theory, &in->deck->memory);
    if (theory->limit.term == COUPLED_DRAG)
        f->dragged_most =
            grid_position_at(&theory->limit.box, coupled_busiest_cell(&theory->coupled));
}

static void lower(finding *f, limit_kind kind, double dt)
{
    f->step[kind] = fmin(f->step[kind], dt);
}

/* Sets the critical and the suggested step from the limits so far. */
static void rank_limits(finding *f, double safety)
{
    f->limited_by =
        f->step[LIMIT_DIFFUSION] < f->limit.dt ? LIMIT_DIFFUSION : (limit_kind)f->limit.term;
    if (f->limited_by == LIMIT_FORCES && f->limit.is_viscous_limit)
        f->limited_by = LIMIT_VISCOSITY;
    f->critical = fmin(f->step[LIMIT_DIFFUSION], f->limit.dt);
    f->suggested_by = f->limited_by;
    f->suggested = f->critical;
    for (limit_kind kind = LIMIT_START; kind < LIMIT_KINDS; kind++)
        if (f->step[kind] < f->suggested) {
            f->suggested_by = kind;
            f->suggested = f->step[kind];
        }
    f->suggested *= safety;
}

/* A simulator with a rule for the Courant number upwinds, so only that rule limits it. */
static void apply_speed_limit(const deck *d, double speed, const char *source, finding *f)
{
    const problem *p = &d->level[d->levels - 1].problem;
    if (speed <= f->speed)
        return;
    f->speed = speed;
    f->speed_source = source;
    f->cell_reynolds = p->density * speed * p->grid.width[0] / p->viscosity;
    lower(f, LIMIT_ADVECTION,
          d->simulator.cfl > 0 ? limit_of_travel(d) / speed
                               : estimate_advection(p, speed, d->duration, ESTIMATE_STEPS));
    lower(f, LIMIT_ADVECTION, concentration_limit_in_flow(d, f->concentration.dt, speed));
}

/* A frame's points are not at rest, so its forces say nothing of the speed to come. */
static ibstab_status estimate_release(const inquiry *in, spectrum *theory, ibstab_error *error)
{
    const deck *d = in->deck;
    if (d->simulator.cfl == 0 || d->is_moved ||
        structure_has_terms(&theory->top.problem->structure))
        return IBSTAB_OK;
    const problem *p = theory->top.problem;
    const double dt = RELEASE_SHARE * theory->limit.dt;
    double cells = 0;
    double speed = 0;
    TRY(spectrum_first_step_cells(theory, dt, &cells, error));
    if (cells > BALANCED_CELLS * fmin(1, d->simulator.cfl))
        TRY(initial_speed(p, dt, RELEASE_COURANT * p->grid.width[0], d->duration,
                          in->question->search.threads, &speed, error));
    apply_speed_limit(d, speed, "that the initial forces build up", in->finding);
    return IBSTAB_OK;
}

static ibstab_status estimate_start(const inquiry *in, spectrum *theory, ibstab_error *error)
{
    const double steps = in->deck->simulator.skipped_half_steps;
    double dt = HUGE_VAL;
    const double lag = scheme_force_lag(&theory->top.problem->scheme);
    const double duration =
        in->deck->duration > 0 ? in->deck->duration : ESTIMATE_STEPS * theory->limit.dt;
    if ((steps > 0 || lag > 0) && isfinite(theory->limit.elastic_dt)) {
        const ibstab_status status = lag > 0 ? estimate_stale_run(theory, lag, duration, &dt, error)
                                             : estimate_stale_start(theory, steps, &dt, error);
        TRY(status == IBSTAB_NO_LIMIT ? IBSTAB_OK : status); /* there is damping alone */
        lower(in->finding, LIMIT_START, status == IBSTAB_OK ? dt : HUGE_VAL);
    }
    return IBSTAB_OK;
}

/* In cells per unit of time. */
static double initial_slip_speed(spectrum *theory)
{
    const problem *p = theory->top.problem;
    if (!structure_slips(&p->structure))
        return 0;
    vec *slip = memset(theory->top.image, 0, (size_t)p->structure.nodes * sizeof(vec));
    forces_linearise(theory->top.forces);
    slip_add_porous(&p->structure, theory->top.forces, p->structure.position, 1, slip);
    slip_add_poroelastic(&p->structure, theory->top.forces, p->viscosity, 1, slip);
    return largest_entry((const double *)slip, (size_t)p->structure.nodes * MAX_DIM) /
           p->grid.width[0];
}

/* The questions that are about one step in particular. */
static ibstab_status judge_step(const inquiry *in, int level, spectrum *theory, ibstab_error *error)
{
    finding *f = in->finding;
    const double dt = finding_step(f);
    double cells = 0;
    double rate = 0;
    TRY(spectrum_first_step_cells(theory, dt, &cells, error));
    f->first_step_cells = fmax(f->first_step_cells, cells);
    if (dt < theory->limit.dt && isfinite(theory->limit.elastic_dt))
        TRY(estimate_flutter(theory, dt, &rate, error));
    f->is_symmetric &= theory->top.traits.symmetric;
    f->flutter_rate = fmax(f->flutter_rate, rate);
    f->slip_speed = fmax(f->slip_speed, initial_slip_speed(theory));
    negative_mode pushing;
    TRY(negative_mode_find(theory, &pushing, error));
    if (pushing.ratio > f->negative.ratio) {
        f->negative = pushing;
        f->negative_level = level;
    }
    doubts_note_wrap(in->deck, level, theory->top.traits.wrapped, f);
    return IBSTAB_OK;
}

static ibstab_status find_largest_stiffness_scale(const inquiry *in, int level, spectrum *theory,
                                                  ibstab_error *error)
{
    finding *f = in->finding;
    problem *p = &in->deck->level[level].problem;
    double scale = HUGE_VAL;
    if (f->dt >= f->step[LIMIT_DIFFUSION])
        scale = 0;
    else if (f->dt > 0 && problem_has_slip_or_drag(p))
        TRY(rescale_all(theory, p, f->dt, &scale, error));
    else if (f->dt > 0)
        TRY(spectrum_stiffness_scale(theory, f->dt, &scale, error));
    f->stiffness_scale = fmin(f->stiffness_scale, scale);
    return IBSTAB_OK;
}

/* It comes last, since it leaves the spectrum with other stiffnesses. */
static ibstab_status find_remedy(const inquiry *in, int level, spectrum *theory, const blame *cause,
                                 ibstab_error *error)
{
    finding *f = in->finding;
    problem *p = &in->deck->level[level].problem;
    if (!in->question->wants_remedy || f->repelling || f->dt == 0)
        return IBSTAB_OK;
    if (f->dt < theory->limit.dt)
        return p->mesh ? remedy_find_penalty_scale(theory, p, f->dt, f->stiffness_scale,
                                                   &f->penalty_scale, error)
                       : IBSTAB_OK;
    remedy found;
    TRY(remedy_find(theory, p, cause, f->dt, &found, error));
    remedy_join(&f->remedy, &found);
    return IBSTAB_OK;
}

/* No stiffness changes the limits of diffusion and viscosity, and the drag has its place in the
 * deck. */
static void complete_remedy(const deck *d, finding *f)
{
    remedy *r = &f->remedy;
    const double diffusion = f->step[LIMIT_DIFFUSION];
    if (f->dt >= diffusion || f->dt >= problem_viscous_limit(deck_finest(d)))
        *r = (remedy){.is_sought = true, .next.dt = HUGE_VAL};
    if (r->is_sought && diffusion < r->next.dt)
        r->next = (next_limit){
            .dt = diffusion, .what = f->concentration.what, .where = f->concentration.where};
    if (r->next.what && !r->next.where.path)
        r->next.where = deck_drag_place(d, r->next.dragged_most);
}

static ibstab_status judge_level(void *context, int level, bool is_least, spectrum *theory,
                                 ibstab_error *error)
{
    const inquiry *in = context;
    finding *f = in->finding;
    TRY(keep_least(f, level, is_least, theory, error));
    const blame cause = blame_find(theory);
    if (is_least)
        describe_mode(in, theory, &cause);
    lower(f, theory->limit.is_viscous_limit ? LIMIT_VISCOSITY : LIMIT_FORCES,
          theory->limit.elastic_dt);
    const problem *p = theory->top.problem;
    if (problem_has_slip_or_drag(p))
        lower(f,
              theory->limit.term == COUPLED_DRAG || !structure_slips(&p->structure) ? LIMIT_DRAG
                                                                                    : LIMIT_SLIP,
              theory->limit.dt);
    TRY(find_largest_stiffness_scale(in, level, theory, error));
    TRY(estimate_start(in, theory, error));
    TRY(estimate_release(in, theory, error));
    rank_limits(f, in->question->safety);
    TRY(judge_step(in, level, theory, error));
    TRY(find_remedy(in, level, theory, &cause, error));
    return in->deck->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

static ibstab_status explain_no_limit(deck *d, ibstab_error *error)
{
    if (!deck_has_routines(d))
        return IBSTAB_NO_LIMIT;
    if (d->unsupported_flags.count)
        return NO_LIMIT(error,
                        "%s: no elastic force is in the files, and a rehearsal cannot include %s; "
                        "give your force to the library instead, as ibstab(3) describes",
                        d->input, deck_join(d, &d->unsupported_flags, ", "));
    return NO_LIMIT(error,
                    "%s: no elastic force is in the files, only in %s; 'ibstab-solve rehearse "
                    "deck --run-code' includes that",
                    d->input, deck_join(d, &d->left_out, ", "));
}

ibstab_status finding_make(deck *d, const question *q, finding *f, ibstab_error *error)
{
    *f = (finding){.dt = q->dt > 0 ? q->dt : d->dt,
                   .doubts = d->doubts,
                   .limit = {.dt = HUGE_VAL, .box = d->level[0].problem.grid},
                   .cell_reynolds = HUGE_VAL,
                   .speed_max = HUGE_VAL,
                   .stiffness_scale = HUGE_VAL,
                   .penalty_scale = HUGE_VAL,
                   .is_symmetric = true};
    for (limit_kind kind = 0; kind < LIMIT_KINDS; kind++)
        f->step[kind] = HUGE_VAL;
    TRY(concentration_find_limit(d, d->level[0].problem.structure.position, &f->concentration,
                                 error));
    f->step[LIMIT_DIFFUSION] = f->concentration.dt;
    apply_speed_limit(d, q->speed, "that you gave", f);
    apply_speed_limit(d, d->inflow, "that a side states", f);
    if (d->simulator.masses == MASSES_BY_RUNGE_KUTTA)
        f->step[LIMIT_MASSES] = limit_of_growing_masses(d, ESTIMATE_STEPS, &f->lightest);
    for (int level = 0; level < d->levels && !f->repelling; level++)
        TRY(repulsion_find(&d->level[level].problem.structure, &f->repelling, error));
    const ibstab_status status =
        visit_levels(d, q->search, f->dt, judge_level, &(inquiry){d, q, f}, error);
    const bool unlimited = status == IBSTAB_NO_LIMIT;
    if (unlimited && !f->repelling && isinf(f->step[LIMIT_DIFFUSION]))
        return explain_no_limit(d, error);
    if (!unlimited && !(f->repelling && status == IBSTAB_NOT_CONVERGED))
        TRY(status);
    rank_limits(f, q->safety);
    if (isfinite(f->suggested) && !isnormal(f->suggested))
        return INVALID(error, "--safety: %g times the critical step vanishes; give more",
                       q->safety);
    if (d->simulator.cfl > 0)
        f->speed_max = limit_of_travel(d) / finding_step(f);
    if (q->wants_remedy)
        complete_remedy(d, f);
    if (d->lacks_viscosity && (q->speed > 0 || isfinite(f->step[LIMIT_START])))
        deck_warn(d, "without --mu, the estimate for %s assumes no viscosity",
                  q->speed > 0 ? "advection" : "the late force");
    f->lacks_speed = d->unread_side.path && q->speed == 0;
    f->is_lower_bound =
        f->limited_by == LIMIT_FORCES && (d->simulator.lower_bound || f->limit.is_lower_bound);
    doubts_weigh(d, d->duration > 0 ? d->duration / finding_step(f) : ESTIMATE_STEPS, f);
    return d->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}
