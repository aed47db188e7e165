/* A trial runs only as long as the bracket's width demands, so an early verdict can be wrong by a
   little. The bracket then closes on the wrong end. So once it is narrow its ends are tried again,
   and one that fails is moved outward. */
#include "solver/bisect.h"

static const double SHORTEST_STEP = 1e-60;
static const double LONGEST_STEP = 1e60;

/* The last trial starts from new noise, in case the mode that we have followed is not the first
   to go unstable. It can see a rival that is ahead by this much; a closer one is never lost. */
static const double RIVAL_RESOLUTION = 2e-3;

enum { MAX_ROUNDS = 30 };

static double width(const bracket *b)
{
    return b->unstable / b->stable - 1;
}

/* Walks away from `dt`, which had the given verdict, in growing strides until the verdict turns. */
static ibstab_status find_bracket(trial_rig *rig, double dt, bool unstable, double stride,
                                  bracket *b, ibstab_error *error)
{
    for (;;) {
        const double next = unstable ? dt / (1 + stride) : dt * (1 + stride);
        if (next < SHORTEST_STEP || next > LONGEST_STEP)
            return FAIL(error, IBSTAB_NOT_CONVERGED,
                        "found no bracket: every step tried %s to %g was %s",
                        unstable ? "down" : "up", dt, unstable ? "unstable" : "stable");
        if (trial_is_unstable(rig, next, fmin(stride, 1) / 2, FROM_LAST_GROWN) != unstable) {
            b->stable = fmin(dt, next);
            b->unstable = fmax(dt, next);
            return IBSTAB_OK;
        }
        dt = next;
        stride = fmin(4 * stride, 1e4);
    }
}

/* Notes for each end, stable then unstable, whether it was tried at the final resolution. */
static void narrow(trial_rig *rig, double tolerance, bracket *b, bool sure[2])
{
    sure[0] = sure[1] = false;
    while (width(b) > tolerance) {
        const double dt = sqrt(b->stable * b->unstable);
        const double resolution = fmin(width(b), 1) / 2;
        const bool unstable = trial_is_unstable(rig, dt, resolution, FROM_LAST_GROWN);
        *(unstable ? &b->unstable : &b->stable) = dt;
        sure[unstable] = resolution <= tolerance;
    }
}

static ibstab_status measure(trial_rig *rig, double tolerance, bracket *b, ibstab_error *error)
{
    double dt = 1;
    bool unstable = trial_is_unstable(rig, dt, 0.5, FROM_NOISE);
    double stride = 3;
    for (int round = 0; round < MAX_ROUNDS; round++) {
        bool sure[2];
        TRY(find_bracket(rig, dt, unstable, stride, b, error));
        narrow(rig, tolerance, b, sure);
        stride = 2 * tolerance;
        dt = b->stable;
        unstable = (!sure[0] && trial_is_unstable(rig, dt, tolerance, FROM_LAST_GROWN)) ||
                   trial_is_unstable(rig, dt, fmax(tolerance, RIVAL_RESOLUTION), FROM_NOISE);
        if (unstable)
            continue;
        dt = b->unstable;
        if (sure[1] || rig->energy_decides ||
            trial_is_unstable(rig, dt, tolerance, FROM_LAST_GROWN))
            return IBSTAB_OK;
    }
    return FAIL(
        error, IBSTAB_NOT_CONVERGED,
        "found no bracket: the verdicts keep contradicting each other; try a wider tolerance");
}

ibstab_status bisect(const problem *p, const trial_options *options, double tolerance,
                     bracket *result, ibstab_error *error)
{
    trial_rig rig;
    ibstab_status status = trial_prepare(&rig, p, options, error);
    if (status == IBSTAB_OK) {
        status = measure(&rig, tolerance, result, error);
        result->steps = solver_steps_taken(rig.solver);
    }
    trial_release(&rig);
    return status;
}
