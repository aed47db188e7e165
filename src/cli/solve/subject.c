#include "cli/solve/subject.h"

#include "deck/notes.h"
#include "planar/planar.h"
#include "spectrum/crop.h"
#include "spectrum/spectrum.h"
#include "structure/flat.h"

static const double SMALL_NOISE = 1e-3;
static const double USUAL_VISCOSITY = 0.01; /* for bare files, which have none */

static void show_progress(void *context, double dt, long steps)
{
    console_progress(context, "step %ld, dt = %.9g", steps, dt);
}

solver_progress subject_progress(output *out)
{
    return (solver_progress){show_progress, out->console};
}

static flat_shape shape_from(const settings *s)
{
    return (flat_shape){settings_int(s, OPT_N), settings_real(s, OPT_ASPECT),
                        settings_real(s, OPT_AMPLITUDE)};
}

ibstab_status subject_validate_sheet(const settings *s, ibstab_error *error)
{
    sheet flat;
    TRY(sheet_from_settings(s, &flat, error));
    vec force;
    TRY(settings_vector(s, OPT_FORCE, flat.dim, force.at, error));
    const flat_shape shape = shape_from(s);
    const grid g = flat_grid(&flat, &shape);
    double points = 0;
    double elements = 0;
    ibstab_status status = flat_count(&flat, &shape, &points, &elements, error);
    if (solver_admit(&g, points, elements, error) != IBSTAB_OK)
        status = IBSTAB_INVALID;
    if (status != IBSTAB_OK)
        error_prefix(error, "-N and -P: ");
    return status;
}

bool subject_follows_ib2d(const settings *s)
{
    return settings_given(s, OPT_RUN_CODE) || settings_given(s, OPT_HALF_STEP) ||
           settings_given(s, OPT_IB2D_ADVECTION);
}

ibstab_status subject_validate_code(const settings *s, ibstab_error *error)
{
    if (settings_has(s, OPT_INTERPRETER) && !settings_given(s, OPT_RUN_CODE))
        return INVALID(error, "--interpreter has nothing to run without --run-code");
    return IBSTAB_OK;
}

/* Also fixes the problem's grid to the box that the prediction is for. */
static ibstab_status predict_any(problem *p, int threads, double *dt, ibstab_error *error)
{
    spectrum theory;
    ibstab_status status =
        spectrum_prepare(&theory, p, (spectrum_options){.threads = threads}, error);
    if (status == IBSTAB_OK)
        status = spectrum_solve(&theory, error);
    if (status == IBSTAB_OK) {
        *dt = theory.limit.dt;
        p->grid = theory.limit.box;
    }
    spectrum_release(&theory);
    return status;
}

/* As in the paper, a rippled sheet is compared with the prediction for the flat one. */
static ibstab_status load_sheet(const settings *s, bool predict, output *out, subject *loaded,
                                ibstab_error *error)
{
    sheet flat;
    TRY(sheet_from_settings(s, &flat, error));
    if (predict) {
        planar_limit limit;
        TRY(planar_critical_step(&flat, &limit, error));
        loaded->predicted = limit.dt;
        for (int axis = 0; axis < flat.dim; axis++)
            flat.shift[axis] = limit.shift[axis];
    }
    sheet_output_shift(out, flat.dim, flat.shift);
    const flat_shape shape = shape_from(s);
    loaded->deck.levels = 1;
    loaded->problem = &loaded->deck.level[0].problem;
    TRY(flat_build(&flat, &shape, loaded->problem, error));
    if (predict && shape.aspect != 1) /* beyond the planar theory */
        return predict_any(loaded->problem, settings_int(s, OPT_THREADS), &loaded->predicted,
                           error);
    return IBSTAB_OK;
}

/* The level with the shortest predicted step, or without a prediction the finest. */
static ibstab_status choose_level(subject *loaded, bool predict, int threads, ibstab_error *error)
{
    deck *d = &loaded->deck;
    int level = d->levels - 1;
    spectrum_limit limit = {.dt = HUGE_VAL};
    for (int i = predict ? 0 : level; i < d->levels; i++)
        TRY(crop_periodic(&d->level[i].problem, &limit.box, error));
    if (predict)
        TRY(finding_least_stable(d, (spectrum_options){.keeps_together = true, .threads = threads},
                                 &level, &limit, error));
    loaded->problem = &d->level[level].problem;
    loaded->problem->grid = limit.box;
    loaded->predicted = limit.dt;
    return IBSTAB_OK;
}

static bool has_ibamr_masses(const subject *loaded)
{
    const structure *body = &loaded->problem->structure;
    return loaded->deck.simulator.masses == MASSES_BY_RUNGE_KUTTA && body->nodes > body->points;
}

static physics physics_of(const settings *s)
{
    return subject_follows_ib2d(s) ? PHYSICS_FULL : (physics)settings_int(s, OPT_PHYSICS);
}

static ibstab_status refuse_to_bisect_late_force(const time_scheme *scheme, ibstab_error *error)
{
    if (scheme_force_lag(scheme) == 0)
        return IBSTAB_OK;
    return INVALID(error,
                   "%s has a late force, under which oscillations grow slowly at any step, so "
                   "there is no sharp limit to bisect; try 'run'",
                   scheme_describe(scheme).text);
}

/* A deck's own scheme gives way to the midpoint scheme where the solver lacks it. */
static ibstab_status settle_scheme(const settings *s, bool predict, output *out, deck *d,
                                   ibstab_error *error)
{
    const time_scheme scheme = deck_finest(d)->scheme;
    const bool is_replaced =
        d->simulator.states_scheme && !scheme_is_midpoint(&scheme) &&
        (physics_of(s) != PHYSICS_LINEAR || (predict && scheme_force_lag(&scheme) > 0));
    if (is_replaced)
        console_say(out->console, "warning: %s: simulating the midpoint scheme in place of %s",
                    d->input, scheme_describe(&scheme).text);
    for (int i = 0; i < d->levels; i++) {
        problem *p = &d->level[i].problem;
        p->scheme = is_replaced ? named_schemes[SCHEME_MIDPOINT] : p->scheme;
        p->viscosity = d->lacks_viscosity ? USUAL_VISCOSITY : p->viscosity;
    }
    return predict ? refuse_to_bisect_late_force(&deck_finest(d)->scheme, error) : IBSTAB_OK;
}

static ibstab_status load_deck(const settings *s, bool predict, output *out, subject *loaded,
                               ibstab_error *error)
{
    deck *d = &loaded->deck;
    TRY(deck_from_settings(s, out, d, error));
    TRY(settle_scheme(s, predict, out, d, error));
    TRY(choose_level(loaded, predict, settings_int(s, OPT_THREADS), error));
    deck_print_warnings(d, out);
    if (settings_given(s, OPT_RUN_CODE)) {
        d->left_out = d->simulator.can_be_rehearsed ? d->unsupported_flags : d->left_out;
        output_text(out, "left_out", deck_join(d, &d->left_out, " "));
    }
    if (d->left_out.count)
        console_say(out->console, "warning: %s: the simulation leaves out %s", d->input,
                    deck_join(d, &d->left_out, ", "));
    if (predict && has_ibamr_masses(loaded))
        console_say(out->console,
                    "%s: IBAMR's masses grow at any step, so the bisection gives them IB2d's rule",
                    d->input);
    if (loaded->problem->may_crop)
        console_say(out->console, "%s: simulating %s in a periodic box of %s cells", d->input,
                    d->levels > 1 ? "one level" : "the structure",
                    grid_describe(&loaded->problem->grid).text);
    return IBSTAB_OK;
}

ibstab_status subject_load(const settings *s, bool predict, output *out, subject *loaded,
                           ibstab_error *error)
{
    *loaded = (subject){0};
    TRY((settings_has(s, OPT_PATH) ? load_deck : load_sheet)(s, predict, out, loaded, error));
    TRY(problem_check(loaded->problem, error));
    if (predict)
        TRY(refuse_to_bisect_late_force(&loaded->problem->scheme, error));
    const column_sink row = deck_columns(out);
    if (s->command->options[OPT_SCHEME])
        columns_of_scheme(&loaded->problem->scheme, &row);
    const physics chosen = physics_of(s);
    output_text(out, "physics", option_table[OPT_PHYSICS].choices[chosen]);
    loaded->options = (trial_options){
        .solver = {chosen, .threads = settings_int(s, OPT_THREADS),
                   .progress = subject_progress(out),
                   .ibamr_masses = !predict && has_ibamr_masses(loaded)},
        .noise = chosen == PHYSICS_LINEAR ? 1 : SMALL_NOISE,
        .seed = (uint64_t)settings_real(s, OPT_SEED),
    };
    if (settings_has(s, OPT_NOISE))
        loaded->options.noise = settings_real(s, OPT_NOISE);
    output_number(out, "noise", loaded->options.noise);
    output_number(out, "mu", loaded->problem->viscosity);
    return settings_vector(s, OPT_FORCE, loaded->problem->grid.dim,
                           loaded->options.solver.body_force.at, error);
}

void subject_release(subject *loaded)
{
    deck_release(&loaded->deck);
}
