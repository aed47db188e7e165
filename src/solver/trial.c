#include "solver/trial.h"

#include <string.h>

#include "structure/laws.h"

/* Factors on the size of the oscillation. */
static const double GROWN = 20;
static const double GROWN_FROM_NOISE = 300; /* noise has transients, and hides the mode */
static const double DIED = 1e-2;
static const double DIED_FROM_NOISE = 1e-7;
static const double BLOWN_UP = 1e8;
static const double MASKING = 1e3; /* smooth growth this much larger hides the oscillation */

static const double PURITY = 0.01;      /* misfit over rate, of an oscillation that is one mode */
static const double E_FOLDINGS = 4;     /* that a trial has time for, at its resolution */
static const double SEED_CELLS = 1e-3;  /* per step, of the disturbance in a nonlinear run */
static const double WILD_CELLS = 10;    /* per step, of a nonlinear run that has blown up */
static const double STEADY_RATE = 0.97; /* a rate that keeps this share has stopped fading */
enum { FEWEST_STEPS = 48, FEWEST_NONLINEAR_STEPS = 200, MOST_STEPS = 500000 };

/* A check costs a good part of a step, so checks thin out as the trial goes on. */
enum { CHECK_GAP = 4, CHECK_GAP_DIVISOR = 8 };

typedef enum { UNDECIDED, STABLE, UNSTABLE, EXPLODED, MASKED } verdict;

typedef struct {
    double dt;
    bool from_noise;
    long step, budget, next_check;
    double seed_size; /* |U| of the disturbance */
    double reference; /* the size against which growth is measured */
    double size;
    bool rising;       /* at every step since the last check */
    double rate;       /* at the last check */
    bool proven;       /* by E < 0 */
    double quarter[2]; /* Σ size² over the last two quarters of the budget */
} watch;

static bool is_linear(const trial_rig *rig)
{
    return rig->options.solver.physics == PHYSICS_LINEAR;
}

ibstab_status trial_prepare(trial_rig *rig, const problem *p, const trial_options *options,
                            ibstab_error *error)
{
    *rig = (trial_rig){.problem = p, .options = *options, .stream = {~options->seed}};
    const structure_traits traits = laws_traits(&p->structure);
    rig->energy_decides = is_linear(rig) && traits.symmetric && traits.non_negative &&
                          !problem_has_slip_or_drag(p) && scheme_is_midpoint(&p->scheme);
    rig->options.solver.unforced = is_linear(rig); /* a constant force cannot change stability */
    TRY(solver_create(p, &rig->options.solver, &rig->solver, error));
    oscillation_allocate(&rig->oscillation, solver_witness_count(rig->solver), &rig->memory);
    rig->grown = POOL_ARRAY(&rig->memory, double, solver_motion_size(rig->solver));
    return rig->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

void trial_release(trial_rig *rig)
{
    solver_destroy(rig->solver);
    pool_release(&rig->memory);
}

static double velocity_size(const trial_rig *rig)
{
    const vec *velocity = solver_witnesses(rig->solver);
    return sqrt(vecs_dot(velocity, velocity, solver_witness_count(rig->solver)));
}

static void start_disturbance(trial_rig *rig, const watch *w, double scale, random_stream *stream)
{
    solver_reset(rig->solver);
    if (w->from_noise)
        solver_add_noise(rig->solver, scale, stream);
    else
        solver_add_motion(rig->solver, scale, rig->grown);
}

/* A step that is too long by δ grows at the rate s, where s² + 2νs = 8δ and ν = μ·dt·k²/2ρ.
   With slip, drag or another scheme, s may be no more than 2δ. */
static long steps_to_resolve(const trial_rig *rig, double dt, double resolution)
{
    const double nu = rig->problem->viscosity * dt / (2 * rig->problem->density) *
                      solver_mean_wavenumber_squared(rig->solver);
    const bool first_order =
        problem_has_slip_or_drag(rig->problem) || !scheme_is_midpoint(&rig->problem->scheme);
    const double rate = fmin(8 * resolution / (nu + sqrt(nu * nu + 8 * resolution)),
                             first_order ? 2 * resolution : HUGE_VAL);
    const double fewest = is_linear(rig) ? FEWEST_STEPS : FEWEST_NONLINEAR_STEPS;
    return (long)fmin(fewest + E_FOLDINGS / rate * (rig->differenced ? 2 : 1), MOST_STEPS);
}

/* A linear trial runs on the disturbance alone. Otherwise a small one rides on the user's flow. */
static watch start_trial(trial_rig *rig, double dt, double resolution, bool from_noise)
{
    watch w = {.dt = dt, .from_noise = from_noise, .next_check = OSCILLATION_ORDER + 2};
    random_stream same_noise = rig->stream;
    start_disturbance(rig, &w, 1, &rig->stream);
    w.budget = steps_to_resolve(rig, dt, resolution);
    if (!is_linear(rig) && solver_cells_per_step(rig->solver, dt) > 0)
        start_disturbance(rig, &w, SEED_CELLS / solver_cells_per_step(rig->solver, dt),
                          &same_noise);
    w.reference = w.seed_size = velocity_size(rig);
    if (!is_linear(rig) && rig->options.noise > 0)
        solver_add_noise(rig->solver, rig->options.noise, &(random_stream){rig->options.seed});
    rig->oscillation.samples = 0;
    oscillation_push(&rig->oscillation, solver_witnesses(rig->solver));
    return w;
}

/* A pure mode shows its fate long before it has grown or died: its rate keeps its sign, and does
   not fade as a transient's would. */
static verdict check_purity(trial_rig *rig, watch *w)
{
    if (rig->energy_decides && !w->proven)
        w->proven = solver_leapfrog_energy(rig->solver, w->dt) < 0;
    const oscillation_fit fit = oscillation_fit_step(&rig->oscillation);
    const bool settled = fit.residual < PURITY * fabs(fit.rate) && fit.rate * w->rate > 0 &&
                         fabs(fit.rate) >= STEADY_RATE * fabs(w->rate);
    const bool growing = rig->energy_decides ? w->proven : w->rising;
    w->rate = fit.rate;
    w->rising = true;
    w->next_check = w->step + CHECK_GAP + w->step / CHECK_GAP_DIVISOR;
    if (settled && fit.rate > 0 && growing)
        return UNSTABLE;
    return settled && fit.rate < 0 && !w->proven && !w->from_noise ? STABLE : UNDECIDED;
}

/* The budget is spent, and nothing was decisive. */
static verdict judge_trend(trial_rig *rig, const watch *w)
{
    if (rig->energy_decides)
        return w->proven || solver_leapfrog_energy(rig->solver, w->dt) < 0 ? UNSTABLE : STABLE;
    const bool visible = is_linear(rig) || w->size > w->seed_size;
    return !w->from_noise && visible && w->quarter[1] > w->quarter[0] ? UNSTABLE : STABLE;
}

static void record_size(watch *w, double size)
{
    w->rising &= size > w->size;
    w->size = size;
    const long quarter = w->budget / 4;
    if (w->step > w->budget - 2 * quarter)
        w->quarter[w->step > w->budget - quarter] += size * size;
}

static verdict judge_step(trial_rig *rig, watch *w)
{
    const double speed = velocity_size(rig);

    const bool huge = is_linear(rig) ? speed > BLOWN_UP * w->seed_size
                                     : solver_cells_per_step(rig->solver, w->dt) > WILD_CELLS;
    if (!isfinite(speed) || huge)
        return EXPLODED;
    if (!oscillation_is_ready(&rig->oscillation))
        return UNDECIDED;
    record_size(w, oscillation_size(&rig->oscillation));
    if (!is_linear(rig) && w->step <= 2L * OSCILLATION_ORDER)
        w->reference = fmax(w->reference, fmin(w->size, speed / GROWN));
    if (w->size > (w->from_noise ? GROWN_FROM_NOISE : GROWN) * w->reference)
        return UNSTABLE;
    /* Smooth growth, such as buckling, is physics, but it hides what we are listening for. */
    if (is_linear(rig) && !rig->differenced && speed > MASKING * fmax(w->seed_size, w->size))
        return MASKED;
    const bool died = w->size <= (w->from_noise ? DIED_FROM_NOISE : DIED) * w->seed_size;
    if (died && !w->proven && (is_linear(rig) || w->step >= FEWEST_NONLINEAR_STEPS))
        return STABLE;
    if (w->step >= w->budget)
        return judge_trend(rig, w);
    return is_linear(rig) && w->step >= w->next_check ? check_purity(rig, w) : UNDECIDED;
}

static void step(const trial_rig *rig, double dt)
{
    (rig->differenced ? solver_step_differenced : solver_step)(rig->solver, dt);
}

/* Runs on, and puts the whole motion through the filter of oscillation.h, as a binomial sum. */
static void keep_oscillation(trial_rig *rig, double dt)
{
    const size_t count = solver_motion_size(rig->solver);
    memset(rig->grown, 0, count * sizeof *rig->grown);
    double coefficient = 1 / velocity_size(rig);
    for (int k = 0; k <= OSCILLATION_ORDER; k++) {
        if (k > 0)
            step(rig, dt);
        solver_accumulate_motion(rig->solver, coefficient, rig->grown);
        coefficient *= -(double)(OSCILLATION_ORDER - k) / (k + 1);
    }
    const bool tame = is_linear(rig) || solver_cells_per_step(rig->solver, dt) < 1;
    solver_reset(rig->solver);
    solver_add_motion(rig->solver, 1, rig->grown);
    const double size = velocity_size(rig);
    rig->has_grown = tame && is_positive(size);
    for (size_t i = 0; i < count; i++)
        rig->grown[i] /= size;
}

bool trial_is_unstable(trial_rig *rig, double dt, double resolution, trial_start start)
{
    watch w = start_trial(rig, dt, resolution, start == FROM_NOISE || !rig->has_grown);
    verdict result = UNDECIDED;
    while (result == UNDECIDED) {
        step(rig, dt);
        w.step++;
        oscillation_push(&rig->oscillation, solver_witnesses(rig->solver));
        result = judge_step(rig, &w);
    }
    if (result == MASKED) {
        rig->differenced = true;
        return trial_is_unstable(rig, dt, resolution, start);
    }
    if (result == UNSTABLE)
        keep_oscillation(rig, dt);
    return result != STABLE;
}
