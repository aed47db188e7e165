#include "deck/ibamr/scheme.h"

#include <string.h>

#include "base/names.h"

#define NOT_COVERED "this analysis does not cover "

/* A top-level block whose name starts like this belongs to another method. */
static const struct {
    const char *start, *what;
} other_methods[] = {
    {"IBFE", "finite elements"},
    {"IIMethod", "finite elements"},
    {"FEMechanics", "finite elements"},
    {"IMPMethod", "material points"},
    {"ConstraintIB", "constrained bodies"},
    {"CIB", "rigid bodies"},
    {"IBInterpolantMethod", "rigid bodies"},
    {"IBLevelSetMethod", "rigid bodies"},
    {"IBImplicit", "implicit time stepping"},
    {"INSVC", "variable density or viscosity"},
    {"IBRedundantInitializer", "structures that the application's code generates"},
};

/* In the order of ibstab_kernel. IBAMR has no cosine kernel. */
static const char *const kernels[KERNEL_COUNT + 1] = {
    "IB_4",      "IB_3",      "IB_6",      "",          "PIECEWISE_LINEAR",
    "BSPLINE_3", "BSPLINE_4", "BSPLINE_5", "BSPLINE_6", NULL};

static ibstab_status refuse_other_methods(const entry *root, ibstab_error *error)
{
    for (size_t i = 0; i < COUNT_OF(other_methods); i++) {
        const char *start = other_methods[i].start;
        for (const entry *e = root->database->newest; e; e = e->older)
            if (e->parent == root && !e->values && strncmp(e->name, start, strlen(start)) == 0)
                return BAD_PLACE(error, e->where, NOT_COVERED "%s (%.60s)", other_methods[i].what,
                                 e->name);
    }
    return IBSTAB_OK;
}

static ibstab_status require_rule(const entry *block, const char *key, const char *rule,
                                  ibstab_error *error)
{
    const char *given = rule;
    TRY(database_string(block, key, &given, error));
    const bool synonym =
        strcmp(rule, "TRAPEZOIDAL_RULE") == 0 && strcmp(given, "CRANK_NICOLSON") == 0;
    if (strcmp(given, rule) != 0 && !synonym)
        return BAD_KEY(error, block, key, NOT_COVERED "the time stepping %.40s; %s must be %s",
                       given, key, rule);
    return IBSTAB_OK;
}

ibstab_status ibamr_check_scheme(const entry *root, ibstab_error *error)
{
    static const char *const implicit_keys[] = {"solve_for_position", "jacobian_delta_fcn"};
    TRY(refuse_other_methods(root, error));
    const entry *integrator = database_block(root, "IBHierarchyIntegrator");
    for (size_t i = 0; i < COUNT_OF(implicit_keys); i++)
        if (database_find(integrator, implicit_keys[i]))
            return BAD_KEY(error, integrator, implicit_keys[i],
                           NOT_COVERED "implicit time stepping (%s)", implicit_keys[i]);
    TRY(require_rule(integrator, "time_stepping_type", "MIDPOINT_RULE", error));
    TRY(require_rule(integrator, "timestepping_type", "MIDPOINT_RULE", error));
    int cycles = 1;
    bool predictor = true;
    TRY(database_integers(integrator, "num_cycles", 1, &cycles, error));
    TRY(database_flag(integrator, "use_structure_predictor", &predictor, error));
    if (cycles != 1)
        return BAD_KEY(error, integrator, "num_cycles",
                       NOT_COVERED "several cycles in a step; num_cycles is %d, not 1", cycles);
    if (!predictor)
        return BAD_KEY(error, integrator, "use_structure_predictor",
                       NOT_COVERED "time stepping without the structure predictor");
    return IBSTAB_OK;
}

static ibstab_status name_kernel(const entry *method, const char *interpolating,
                                 const char *spreading, ibstab_kernel *kernel, ibstab_error *error)
{
    const char *name = "";
    const char *other = "";
    TRY(database_string(method, interpolating, &name, error));
    TRY(database_string(method, spreading, &other, error));
    if (strcmp(name, other) != 0)
        return BAD_KEY(error, method, spreading,
                       NOT_COVERED "interpolating with %.40s and spreading with %.40s", name,
                       other);
    const int index = *name ? names_find(kernels, name) : -1;
    if (index < 0)
        return BAD_KEY(error, method, spreading,
                       "ibstab lacks the kernel '%.40s'; it has IB_3, IB_4, IB_6, "
                       "PIECEWISE_LINEAR and BSPLINE_3 to BSPLINE_6",
                       name);
    *kernel = (ibstab_kernel)index;
    return IBSTAB_OK;
}

static ibstab_status read_kernel(const entry *root, ibstab_kernel *kernel, ibstab_error *error)
{
    static const char *const methods[] = {"PenaltyIBMethod", "IBMethod", "GeneralizedIBMethod"};
    static const char *const keys[][2] = {/* strongest first */
                                          {"interp_delta_fcn", "spread_delta_fcn"},
                                          {"delta_fcn", "delta_fcn"},
                                          {"kernel_fcn", "kernel_fcn"},
                                          {"IB_delta_fcn", "IB_delta_fcn"},
                                          {"IB_kernel_fcn", "IB_kernel_fcn"},
                                          {"interp_kernel_fcn", "spread_kernel_fcn"}};
    const entry *method = NULL;
    for (size_t i = 0; !method && i < COUNT_OF(methods); i++)
        method = database_block(root, methods[i]);
    *kernel = IBSTAB_KERNEL_IB4;
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (database_find(method, keys[i][0]) && database_find(method, keys[i][1]))
            return name_kernel(method, keys[i][0], keys[i][1], kernel, error);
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

static ibstab_status limit_step(const entry *block, double *dt, ibstab_error *error)
{
    double most = *dt;
    if (database_find(block, "dt_max"))
        TRY(read_scale(block, "dt_max", false, &most, error));
    *dt = *dt > 0 ? fmin(*dt, most) : most;
    return IBSTAB_OK;
}

ibstab_status ibamr_read_scheme(const entry *root, problem *p, double *dt, ibstab_error *error)
{
    const entry *fluid = NULL;
    TRY(read_kernel(root, &p->grid.kernel, error));
    TRY(find_fluid(root, &p->grid.layout, &fluid, error));
    bool constant = true;
    TRY(database_flag(fluid, "rho_is_const", &constant, error));
    if (!constant)
        return BAD_KEY(error, fluid, "rho_is_const", NOT_COVERED "variable density");
    TRY(require_rule(fluid, "viscous_time_stepping_type", "TRAPEZOIDAL_RULE", error));
    TRY(require_rule(fluid, "viscous_timestepping_type", "TRAPEZOIDAL_RULE", error));
    TRY(read_scale(fluid, "rho", false, &p->density, error));
    TRY(read_scale(fluid, "mu", true, &p->viscosity, error));
    TRY(limit_step(fluid, dt, error));
    return limit_step(database_block(root, "IBHierarchyIntegrator"), dt, error);
}
