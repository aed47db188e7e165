#include "deck/ibamr/scheme.h"

#include <string.h>
#include <strings.h>

#include "base/names.h"
#include "deck/formats.h"
#include "deck/ibamr/method.h"

typedef enum {
    MIDPOINT,
    TRAPEZOIDAL,
    CRANK_NICOLSON,
    BACKWARD_EULER,
    FORWARD_EULER,
    OTHER_RULE
} rule;

/* What each rule for the structure does, as the a and b of base/scheme.h. A second cycle does the
   predictor's work. Backward Euler never uses the predictor. */
static const struct {
    const char *name;
    double a_predicted, a_unpredicted, b;
    const char *late_force; /* names the setting, in case a + b < 1 */
} rules[OTHER_RULE] = {
    [MIDPOINT] = {"MIDPOINT_RULE", 0.5, 0, 0.5, "use_structure_predictor = FALSE"},
    [TRAPEZOIDAL] = {"TRAPEZOIDAL_RULE", 0.5, 0, 0.5, "use_structure_predictor = FALSE"},
    [CRANK_NICOLSON] = {"CRANK_NICOLSON", 0.5, 0, 0.5, "use_structure_predictor = FALSE"},
    [BACKWARD_EULER] = {"BACKWARD_EULER", 0, 0, 1, NULL},
    [FORWARD_EULER] = {"FORWARD_EULER", 0, 0, 0, "forward Euler"},
};

static const char INTEGRATOR[] = "IBHierarchyIntegrator";

/* `allowed` has a bit for each rule. Leaves `found` alone if the key is absent. */
static ibstab_status read_rule(const entry *block, const char *key, unsigned allowed, rule *found,
                               ibstab_error *error)
{

    const char *given = rules[*found].name;
    TRY(database_string(block, key, &given, error));
    for (*found = MIDPOINT; *found < OTHER_RULE; ++*found)
        if (strcasecmp(given, rules[*found].name) == 0 && allowed >> *found & 1)
            return IBSTAB_OK;
    return BAD_KEY(error, block, key, NOT_COVERED "the time stepping %.40s (%s)", given, key);
}

static ibstab_status refuse_other_integrators(const entry *root, const entry *method,
                                              ibstab_error *error)
{
    const entry *integrator = database_block(root, INTEGRATOR);
    const entry *implicit =
        database_find(integrator, FIRST_OF(integrator, "solve_for_position", "jacobian_delta_fcn"));
    for (const entry *e = root->database->newest; e && !implicit; e = e->older)
        if (e->parent == root && !e->values &&
            strncmp(e->name, "IBImplicit", strlen("IBImplicit")) == 0)
            implicit = e;
    if (implicit)
        return BAD_PLACE(error, implicit->where, NOT_COVERED "implicit time stepping (%.60s)",
                         implicit->name);
    if (!integrator || !method)
        return BAD_PLACE(error, root->where,
                         "there is no block %s, so the %s unknown; give the application's block "
                         "that name in a copy, or use bare files",
                         integrator ? "IBMethod, PenaltyIBMethod or GeneralizedIBMethod"
                                    : INTEGRATOR,
                         integrator ? "kernel is" : "step and the scheme are");
    return IBSTAB_OK;
}

static ibstab_status read_stepping(deck *d, const entry *integrator, const entry *fluid,
                                   time_scheme *scheme, ibstab_error *error)
{
    const unsigned implicit = 1U << TRAPEZOIDAL | 1U << CRANK_NICOLSON | 1U << BACKWARD_EULER;
    rule structure_rule = MIDPOINT;
    rule viscous_rule = TRAPEZOIDAL;
    int cycles = 1;
    bool predicts = true;
    TRY(read_rule(integrator, FIRST_OF(integrator, "time_stepping_type", "timestepping_type"), ~0U,
                  &structure_rule, error));
    TRY(read_rule(fluid, FIRST_OF(fluid, "viscous_time_stepping_type", "viscous_timestepping_type"),
                  implicit, &viscous_rule, error));
    TRY(database_integers(integrator, "num_cycles", 1, &cycles, error));
    TRY(database_flag(integrator, "use_structure_predictor", &predicts, error));
    if (cycles < 1)
        return BAD_KEY(error, integrator, "num_cycles", "num_cycles is %d; it must be at least 1",
                       cycles);
    const double a = predicts || cycles > 1 ? rules[structure_rule].a_predicted
                                            : rules[structure_rule].a_unpredicted;
    *scheme = (time_scheme)SCHEME_OF(a, rules[structure_rule].b,
                                     viscous_rule == BACKWARD_EULER ? 1 : 0.5);
    d->simulator = (deck_simulator){.states_scheme = true,
                                    .cycles = cycles,
                                    .late_force = rules[structure_rule].late_force,
                                    .masses = MASSES_BY_RUNGE_KUTTA};
    return IBSTAB_OK;
}

static ibstab_status find_fluid(const entry *root, ibstab_grid *layout, const entry **fluid,
                                ibstab_error *error)
{
    static const char *const solvers[] = {"COLLOCATED", "STAGGERED", NULL};
    static const char *const blocks[] = {"INSCollocatedHierarchyIntegrator",
                                         "INSStaggeredHierarchyIntegrator"};
    const entry *main_block = database_block(root, "Main");
    const char *solver = solvers[IBSTAB_STAGGERED];
    TRY(database_string(main_block, "solver_type", &solver, error));
    const int index = names_find(solvers, solver);
    if (index < 0)
        return BAD_KEY(error, main_block, "solver_type",
                       "solver_type is '%.40s'; it must be STAGGERED or COLLOCATED", solver);
    *layout = (ibstab_grid)index;
    *fluid = database_find(root, blocks[index]);
    return database_require(root, blocks[index], error);
}

static ibstab_status read_scale(const entry *block, const char *key, bool may_vanish, double *value,
                                ibstab_error *error)
{
    TRY(database_require(block, key, error));
    TRY(database_reals(block, key, 1, value, error));
    if (!is_workable(*value) && !(may_vanish && *value == 0))
        return BAD_KEY(error, block, key, "%s is %g; it must be positive, from 1e-30 to 1e30", key,
                       *value);
    return IBSTAB_OK;
}

/* The lesser of a key's values in the two integrators; infinite if neither has it. */
static ibstab_status read_least(const entry *const blocks[2], const char *key, const char *synonym,
                                double *least, ibstab_error *error)
{
    *least = HUGE_VAL;
    for (int i = 0; i < 2; i++) {
        const entry *e = NULL;
        TRY(database_typed(blocks[i], FIRST_OF(blocks[i], key, synonym), DATUM_REAL, 1, &e, error));
        if (e && !(creal(e->values->number) >= 1e-30))
            return BAD_PLACE(error, e->where, "%s is %g; it must be positive, from 1e-30 on",
                             e->name, creal(e->values->number));
        *least = e ? fmin(*least, creal(e->values->number)) : *least;
    }
    return IBSTAB_OK;
}

static double real_or(const entry *block, const char *key, double fallback)
{
    const entry *e = NULL;
    const bool is_real = database_typed(block, key, DATUM_REAL, 1, &e, NULL) == IBSTAB_OK && e;
    return is_real ? creal(e->values->number) : fallback;
}

ibstab_status ibamr_read_times(deck *d, const entry *integrator, const entry *fluid,
                               ibstab_error *error)
{
    const entry *const blocks[] = {integrator, fluid};
    double longest = 0;
    double growth = 0;
    double first = HUGE_VAL;
    TRY(read_least(blocks, "dt_max", NULL, &longest, error));
    TRY(read_least(blocks, "grow_dt", "dt_growth_factor", &growth, error));
    if (growth <= 1)
        TRY(read_least(blocks, "dt_init", NULL, &first, error));
    d->dt = is_workable(fmin(longest, first)) ? fmin(longest, first) : 0;
    const bool is_in_fluid =
        !database_find(integrator, "dt_max") ||
        real_or(fluid, "dt_max", HUGE_VAL) < real_or(integrator, "dt_max", HUGE_VAL);
    d->step_setting =
        (deck_setting){"dt_max", database_place(is_in_fluid ? fluid : integrator, "dt_max"),
                       isfinite(longest) ? longest : 0};
    const double end =
        fmin(real_or(integrator, "end_time", HUGE_VAL), real_or(fluid, "end_time", HUGE_VAL));
    const double duration = end - real_or(integrator, "start_time", 0);
    d->duration = is_workable(duration) ? duration : 0;

    const char *cfl = FIRST_OF(fluid, "cfl", "cfl_max", "CFL", "CFL_max");
    d->simulator.cfl = real_or(fluid, cfl, 1);
    if (!(d->simulator.cfl >= 1e-30))
        return BAD_KEY(error, fluid, cfl, "%s is %g; it must be positive", cfl, d->simulator.cfl);
    d->simulator.aborts = true;
    return database_flag(integrator,
                         FIRST_OF(integrator, "error_on_dt_change", "error_on_timestep_change",
                                  "error_on_time_step_change"),
                         &d->simulator.aborts, error);
}

/* A value that an option replaces is not even read. */
ibstab_status ibamr_read_scheme(deck *d, const entry *root, const ibamr_method *method,
                                const deck_options *options, problem *p, const entry **fluid,
                                ibstab_error *error)
{
    TRY(refuse_other_integrators(root, method->block, error));
    TRY(find_fluid(root, &p->grid.layout, fluid, error));
    bool constant = true;
    TRY(database_flag(*fluid, "rho_is_const", &constant, error));
    if (!constant)
        return BAD_KEY(error, *fluid, "rho_is_const", NOT_COVERED "variable density");
    TRY(read_stepping(d, database_block(root, INTEGRATOR), *fluid, &p->scheme, error));
    if (options->density < 0)
        TRY(read_scale(*fluid, "rho", false, &p->density, error));
    if (options->viscosity < 0)
        TRY(read_scale(*fluid, "mu", true, &p->viscosity, error));
    if (database_find(*fluid, "lambda"))
        TRY(read_scale(*fluid, "lambda", true, &p->linear_drag, error));
    if (options->kernel < 0 && method->kind == METHOD_POINTS)
        TRY(ibamr_read_kernel(root, &p->grid.kernel, error));
    deck_override_fluid(options, p);
    return ibamr_read_times(d, database_block(root, INTEGRATOR), *fluid, error);
}
