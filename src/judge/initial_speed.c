#include "judge/initial_speed.h"

#include "solver/solver.h"
#include "spectrum/crop.h"

/* The run ends once the speed has fallen to this share of its peak, or at a cost of so many steps
   or so many cells times steps. */
static const double PAST_PEAK = 0.7;
static const double MOST_WORK = 4e7;
enum { FEWEST_STEPS = 4, MOST_STEPS = 300 };

/* A step is at most this many times the one before, and the first is this much shorter than `dt`
   since the speed is not known yet. */
static const double GROWTH = 2;
static const double FIRST_SHARE = 1.0 / 8;

static double run(solver *s, const grid *box, double dt, double travel, double duration, int steps)
{
    double peak = 0;
    double step = FIRST_SHARE * dt;
    double time = 0;
    for (int i = 0; i < steps && (duration == 0 || time < duration); i++) {
        solver_step(s, step);
        time += step;
        const double speed = largest_entry(solver_fluid_velocity(s), grid_field_size(box));
        if (!isfinite(speed) || speed < PAST_PEAK * peak)
            break;
        peak = fmax(peak, speed);
        step = fmin(fmin(GROWTH * step, dt), travel / peak);
    }
    return peak;
}

ibstab_status initial_speed(const problem *p, double dt, double travel, double duration,
                            int threads, double *speed, ibstab_error *error)
{
    *speed = 0;
    problem boxed = *p;
    boxed.scheme = named_schemes[SCHEME_MIDPOINT]; /* the only one that the full solver has */
    grid box;
    if (crop_periodic(&boxed, &box, NULL) != IBSTAB_OK)
        return IBSTAB_OK;
    boxed.grid = box;
    const int steps = (int)fmin(MOST_STEPS, MOST_WORK / (double)grid_cell_count(&box));
    if (steps < FEWEST_STEPS ||
        solver_admit(&box, p->structure.nodes, p->structure.element_count, NULL) != IBSTAB_OK)
        return IBSTAB_OK;
    solver *s = NULL;
    const ibstab_status status =
        solver_create(&boxed, &(solver_options){PHYSICS_FULL, .threads = threads}, &s, error);
    if (status == IBSTAB_OK)
        *speed = run(s, &box, dt, travel, duration, steps);
    solver_destroy(s);
    return status;
}
