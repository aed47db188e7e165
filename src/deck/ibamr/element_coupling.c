#include "deck/ibamr/element_coupling.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "deck/ibamr/method.h"

enum { HIGHEST_ORDER = 43 };

/* libMesh spells the orders out, up to FORTYTHIRD. Returns 0 for any other name. */
static int order_named(const char *name)
{
    static const char *const ordinals[] = {"",          "FIRST",       "SECOND",      "THIRD",
                                           "FOURTH",    "FIFTH",       "SIXTH",       "SEVENTH",
                                           "EIGHTH",    "NINTH",       "TENTH",       "ELEVENTH",
                                           "TWELFTH",   "THIRTEENTH",  "FOURTEENTH",  "FIFTEENTH",
                                           "SIXTEENTH", "SEVENTEENTH", "EIGHTTEENTH", "NINETEENTH"};
    static const char *const tens[] = {"", "", "TWENT", "THIRT", "FORT"};
    for (int order = 1; order <= HIGHEST_ORDER; order++) {
        char spelt[32];
        const int rest = order < 20 ? order : order % 10;
        snprintf(spelt, sizeof spelt, "%s%s%s", tens[order / 10],
                 order < 20 ? ""
                 : rest     ? "Y"
                            : "IETH",
                 ordinals[rest]);
        if (strcasecmp(name, spelt) == 0)
            return order;
    }
    return strcasecmp(name, "CONSTANT") == 0;
}

ibstab_status ibamr_read_order(const entry *block, const char *key, int *order, ibstab_error *error)
{
    const entry *e = database_find(block, key);
    if (e && e->count == 1 && e->values->kind == DATUM_STRING)
        *order = order_named(e->values->string);
    else
        TRY(database_integers(block, key, 1, order, error));
    if (e && (*order < 1 || *order > HIGHEST_ORDER))
        return BAD_KEY(error, block, key,
                       "%s must be an order from \"FIRST\" to \"FORTYTHIRD\", or from 1 to %d", key,
                       HIGHEST_ORDER);
    return IBSTAB_OK;
}

typedef struct {
    char text[48];
} key_name;

/* A key starts with its direction, "interp" or "spread", or else with IB for both. */
static key_name key_for(const entry *method, const char *direction, const char *rest)
{
    key_name key;
    snprintf(key.text, sizeof key.text, "%s_%s", direction, rest);
    if (!database_find(method, key.text))
        snprintf(key.text, sizeof key.text, "IB_%s", rest);
    return key;
}

static ibstab_status read_rule(const entry *method, const char *direction, fem_transfer *transfer,
                               ibstab_error *error)
{
    const key_name type_key = key_for(method, direction, "quad_type");
    const key_name density_key = key_for(method, direction, "point_density");
    const char *type = "QGAUSS";
    bool is_adaptive = true;
    int order = 0;
    transfer->point_density = 2;
    TRY(database_string(method, type_key.text, &type, error));
    TRY(database_reals(method, density_key.text, 1, &transfer->point_density, error));
    TRY(database_flag(method, key_for(method, direction, "use_adaptive_quadrature").text,
                      &is_adaptive, error));
    if (!is_workable(transfer->point_density))
        return BAD_KEY(error, method, density_key.text, "%s must be positive", density_key.text);
    if (strcasecmp(type, "QGAUSS") != 0 && strcasecmp(type, "QGRID") != 0)
        return BAD_KEY(error, method, type_key.text, NOT_COVERED "the quadrature %.40s", type);
    transfer->family = strcasecmp(type, "QGRID") == 0 ? RULE_GRID : RULE_GAUSS;
    if (is_adaptive)
        return IBSTAB_OK;
    TRY(database_require(method, key_for(method, direction, "quad_order").text, error));
    TRY(ibamr_read_order(method, key_for(method, direction, "quad_order").text, &order, error));
    transfer->per_axis = transfer->family == RULE_GRID ? order + 1 : rule_points_for_order(order);
    return IBSTAB_OK;
}

static ibstab_status read_transfer(const entry *method, const char *direction, bool may_be_nodal,
                                   bool reads_kernel, fem_transfer *transfer, ibstab_error *error)
{
    bool is_nodal = false;
    const key_name delta = key_for(method, direction, "delta_fcn");
    if (reads_kernel)
        TRY(ibamr_name_kernel(method,
                              database_find(method, delta.text)
                                  ? delta.text
                                  : key_for(method, direction, "kernel_fcn").text,
                              &transfer->kernel, error));
    TRY(database_flag(method, key_for(method, direction, "use_nodal_quadrature").text, &is_nodal,
                      error));
    transfer->family = RULE_NODAL;
    transfer->point_density = 2;
    return is_nodal && may_be_nodal ? IBSTAB_OK : read_rule(method, direction, transfer, error);
}

static ibstab_status refuse_if_on(const entry *method, const char *key, const char *what,
                                  ibstab_error *error)
{
    bool is_on = false;
    TRY(database_flag(method, key, &is_on, error));
    return is_on ? BAD_KEY(error, method, key, NOT_COVERED "%s (%s)", what, key) : IBSTAB_OK;
}

static ibstab_status read_splitting(const entry *method, fem_coupling *c, ibstab_error *error)
{
    const char *normal = FIRST_OF(method, "split_normal_force", "split_forces");
    bool splits_tangential = false;
    TRY(database_flag(method, normal, &c->splits_forces, error));
    TRY(database_flag(method, FIRST_OF(method, "split_tangential_force", "split_forces"),
                      &splits_tangential, error));
    if (c->splits_forces != splits_tangential)
        return BAD_KEY(error, method, normal, NOT_COVERED "splitting only the %s force",
                       c->splits_forces ? "normal" : "tangential");
    return c->splits_forces ? refuse_if_on(method, "use_jump_conditions",
                                           "a split force that becomes a pressure jump", error)
                            : IBSTAB_OK;
}

/* The correction is on by default as soon as the key for the velocity's jump is there at all. */
static ibstab_status read_jumps(const entry *method, fem_coupling *c, ibstab_error *error)
{
    static const char VELOCITY[] = "use_velocity_jump_conditions";
    bool has_pressure_jump = false;
    c->corrects_velocity = database_find(method, VELOCITY);
    TRY(database_flag(method, "use_pressure_jump_conditions", &has_pressure_jump, error));
    TRY(database_flag(method, VELOCITY, &c->uses_jumps, error));
    TRY(database_flag(method, "use_u_interp_correction", &c->corrects_velocity, error));
    if (has_pressure_jump != c->uses_jumps || (c->corrects_velocity && !c->uses_jumps))
        return BAD_KEY(error, method, VELOCITY,
                       NOT_COVERED "IIMethod without both use_pressure_jump_conditions and %s",
                       VELOCITY);
    c->lumps_force = c->lumps_velocity;
    return refuse_if_on(method, "use_direct_forcing", "direct forcing", error);
}

static ibstab_status read_masses(const entry *method, fem_coupling *c, ibstab_error *error)
{
    bool force = true;
    bool velocity = c->interpolation.family != RULE_NODAL;
    TRY(database_flag(method, "use_consistent_mass_matrix", &force, error));
    TRY(database_flag(method, key_for(method, "interp", "use_consistent_mass_matrix").text,
                      &velocity, error));
    c->lumps_force = !force;
    c->lumps_velocity = !velocity;
    return IBSTAB_OK;
}

ibstab_status ibamr_read_coupling(const entry *root, bool is_volume, bool reads_kernels,
                                  fem_coupling *coupling, const entry **method, ibstab_error *error)
{
    const char *name =
        is_volume ? "IBFEMethod" : FIRST_OF(root, "IIMethod", "IBFESurfaceMethod", "IBFEMethod");
    *method = database_block(root, name);
    if (!*method)
        return BAD_PLACE(error, root->where,
                         "there is no block %s, so it is unknown how a %s is coupled to the fluid",
                         is_volume ? name : "IIMethod, IBFESurfaceMethod or IBFEMethod",
                         is_volume ? "volume mesh" : "surface mesh");
    const bool is_interface = strcmp(name, "IIMethod") == 0;
    const entry *levels =
        database_block(database_block(*method, "FEDataManager"), "subdomain_ids_on_levels");
    if (levels)
        return BAD_PLACE(error, levels->where, NOT_COVERED "element blocks on coarser levels (%s)",
                         levels->name);
    TRY(read_transfer(*method, "interp", is_volume, reads_kernels, &coupling->interpolation,
                      error));
    TRY(read_transfer(*method, "spread", !is_interface, reads_kernels, &coupling->spreading,
                      error));
    TRY(read_masses(*method, coupling, error));
    if (is_volume)
        return read_splitting(*method, coupling, error);
    return is_interface ? read_jumps(*method, coupling, error)
                        : refuse_if_on(*method, "use_pressure_jump_conditions",
                                       "the surface method's pressure jump", error);
}
