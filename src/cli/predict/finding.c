#include "cli/predict/finding.h"

#include "deck/notes.h"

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

static ibstab_status judge_level(deck *d, int level, spectrum *theory, double dt, double safety,
                                 finding *f, ibstab_error *error)
{
    TRY(spectrum_solve(theory, error));
    if (theory->top.traits.wrapped >= 0) {
        const element *e = &d->level[level].problem.structure.elements[theory->top.traits.wrapped];
        deck_warn(d,
                  "%s:%d: IB2d's periodic wrap gives this %s an unphysical force, which the answer "
                  "follows",
                  e->file, e->line, force_laws[e->kind].name);
    }
    if (level == 0 || theory->limit.dt < f->limit.dt) {
        f->level = level;
        f->limit = theory->limit;
        f->blame = blame_find(theory);
        f->mode = copy_mode(theory, &d->memory);
    }
    double cells = 0;
    TRY(spectrum_first_step_cells(theory, dt > 0 ? dt : safety * theory->limit.dt, &cells, error));
    f->first_step_cells = fmax(f->first_step_cells, cells);
    double scale = HUGE_VAL;
    if (dt > 0)
        TRY(spectrum_stiffness_scale(theory, dt, &scale, error));
    f->stiffness_scale = fmin(f->stiffness_scale, scale);
    return d->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

ibstab_status finding_make(deck *d, double dt, double safety, int threads, finding *f,
                           ibstab_error *error)
{
    *f = (finding){.stiffness_scale = HUGE_VAL};
    ibstab_status status = IBSTAB_OK;
    for (int level = 0; status == IBSTAB_OK && level < d->levels; level++) {
        spectrum theory;
        status = spectrum_prepare(&theory, &d->level[level].problem, 0, threads, error);
        if (status == IBSTAB_OK)
            status = judge_level(d, level, &theory, dt, safety, f, error);
        spectrum_release(&theory);
    }
    if (status != IBSTAB_OK)
        error_prefix(error, "%s: ", d->input);
    return status;
}
