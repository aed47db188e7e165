#include "rehearsal/run.h"

ibstab_status run_prepare(deck_run *run, deck *d, const problem *p, double dt,
                          const run_options *options, ibstab_error *error)
{
    *run = (deck_run){.problem = *p, .dt = dt, .changes.stiffening = 1};
    solver_options scheme = options->solver;
    if (options->runs_code && deck_has_routines(d)) {
        structure *body = &run->problem.structure;
        body->elements =
            pool_copy(&run->memory, body->elements, (size_t)body->element_count, sizeof(element));
        if (!body->elements)
            return NO_MEMORY(error);
        TRY(solver_admit(&p->grid, body->nodes, body->element_count, error));
        TRY(routines_create(d, &run->problem, dt, &options->code, &run->routines, error));
        scheme.hooks = routines_hooks(run->routines);
    }
    return solver_create(&run->problem, &scheme, &run->solver, error);
}

void run_release(deck_run *run)
{
    solver_destroy(run->solver);
    routines_destroy(run->routines);
    pool_release(&run->memory);
}

ibstab_status run_update(deck_run *run, bool is_last, ibstab_error *error)
{
    if (!run->routines)
        return IBSTAB_OK;
    run->changes = routines_update(run->routines, run->time, is_last, solver_position(run->solver));
    if (run->changes.rewired)
        solver_rewire(run->solver);
    return routines_status(run->routines, error);
}

/* The time is a running sum, as in IB2d. */
ibstab_status run_advance(deck_run *run, ibstab_error *error)
{
    solver_step(run->solver, run->dt);
    run->time += run->dt;
    run->steps++;
    return run->routines ? routines_status(run->routines, error) : IBSTAB_OK;
}
