#include "deck/ibamr/method.h"

#include <string.h>

#include "base/names.h"

/* A top-level block whose name starts like this belongs to another method. The deepest come first.
 */
static const struct {
    const char *start, *what;
    ibamr_method_kind kind;
} other_methods[] = {
    {"IBFE", "finite elements", METHOD_ELEMENTS},
    {"IIMethod", "finite elements", METHOD_ELEMENTS},
    {"FEMechanics", "finite elements without a fluid", METHOD_OTHER},
    {"IMPMethod", "material points", METHOD_OTHER},
    {"ConstraintIB", "constrained bodies", METHOD_RIGID},
    {"CIB", "rigid bodies", METHOD_RIGID},
    {"IBInterpolantMethod", "rigid bodies", METHOD_RIGID},
    {"IBLevelSetMethod", "rigid bodies", METHOD_RIGID},
    {"BrinkmanPenalization", "rigid bodies", METHOD_RIGID},
};

/* In the order of ibstab_kernel. IBAMR has no cosine kernel. */
static const char *const kernels[KERNEL_COUNT + 1] = {"IB_4",
                                                      "IB_3",
                                                      "IB_6",
                                                      "",
                                                      "PIECEWISE_LINEAR",
                                                      "BSPLINE_3",
                                                      "BSPLINE_4",
                                                      "BSPLINE_5",
                                                      "BSPLINE_6",
                                                      "IB_5",
                                                      "IB_4_W8",
                                                      "PIECEWISE_CUBIC",
                                                      "COMPOSITE_BSPLINE_23",
                                                      "COMPOSITE_BSPLINE_32",
                                                      "COMPOSITE_BSPLINE_34",
                                                      "COMPOSITE_BSPLINE_43",
                                                      "COMPOSITE_BSPLINE_45",
                                                      "COMPOSITE_BSPLINE_54",
                                                      "COMPOSITE_BSPLINE_56",
                                                      "COMPOSITE_BSPLINE_65",
                                                      "DISCONTINUOUS_LINEAR",
                                                      NULL};

static const entry *block_starting(const entry *root, const char *start)
{
    for (const entry *e = root->database->newest; e; e = e->older)
        if (e->parent == root && !e->values && strncmp(e->name, start, strlen(start)) == 0)
            return e;
    return NULL;
}

const entry *ibamr_method_block(const entry *root)
{
    return database_block(root,
                          FIRST_OF(root, "PenaltyIBMethod", "IBMethod", "GeneralizedIBMethod"));
}

/* GeneralizedIBMethod is there for rods alone; with files, they show whether it has any. */
static ibstab_status require_files(const entry *root, ibstab_error *error)
{
    if (database_block(root, "IBStandardInitializer"))
        return IBSTAB_OK;
    const entry *rods = database_block(root, "GeneralizedIBMethod");
    const entry *generated = database_block(root, "IBRedundantInitializer");
    if (rods)
        return BAD_PLACE(error, rods->where, NOT_COVERED "Kirchhoff rods (%s)", rods->name);
    if (!block_starting(root, "IB") && !ibamr_method_block(root))
        return BAD_PLACE(
            error, root->where,
            "this input has no immersed structure: none of its blocks is an IB method's");
    return BAD_PLACE(error, generated ? generated->where : root->where,
                     "%s, so the application's code generates the structure. Write its points, or "
                     "those of a frame, and its "
                     "elements as bare files for --mesh-width, or ask the library from that code",
                     generated ? "there is an IBRedundantInitializer"
                               : "there is no IBStandardInitializer");
}

ibstab_status ibamr_find_method(const entry *root, ibamr_method *method, ibstab_error *error)
{
    *method = (ibamr_method){METHOD_POINTS, "points", ibamr_method_block(root)};
    for (size_t i = 0; i < COUNT_OF(other_methods) && method->kind == METHOD_POINTS; i++)
        if (block_starting(root, other_methods[i].start))
            *method = (ibamr_method){other_methods[i].kind, other_methods[i].what,
                                     block_starting(root, other_methods[i].start)};
    if (method->kind == METHOD_OTHER)
        return BAD_PLACE(error, method->block->where, NOT_COVERED "%s (%.60s)", method->what,
                         method->block->name);
    const entry *variable = block_starting(root, "INSVC");
    if (variable && method->kind != METHOD_RIGID && block_starting(root, "IB"))
        return BAD_PLACE(error, variable->where,
                         NOT_COVERED "variable density or viscosity (%.60s)", variable->name);
    return method->kind == METHOD_POINTS ? require_files(root, error) : IBSTAB_OK;
}

ibstab_status ibamr_name_kernel(const entry *block, const char *key, ibstab_kernel *kernel,
                                ibstab_error *error)
{
    const char *name = "";
    TRY(database_string(block, key, &name, error));
    if (!database_find(block, key))
        return IBSTAB_OK;
    const int index = *name ? names_find(kernels, name) : -1;
    if (index < 0)
        return BAD_KEY(error, block, key,
                       "ibstab lacks the kernel '%.40s'; give the one most like it with --kernel",
                       name);
    *kernel = (ibstab_kernel)index;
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
    return ibamr_name_kernel(method, spreading, kernel, error);
}

ibstab_status ibamr_read_kernel(const entry *root, ibstab_kernel *kernel, ibstab_error *error)
{
    static const char *const keys[][2] = {/* strongest first */
                                          {"interp_delta_fcn", "spread_delta_fcn"},
                                          {"delta_fcn", "delta_fcn"},
                                          {"kernel_fcn", "kernel_fcn"},
                                          {"IB_delta_fcn", "IB_delta_fcn"},
                                          {"IB_kernel_fcn", "IB_kernel_fcn"},
                                          {"interp_kernel_fcn", "spread_kernel_fcn"}};
    const entry *method = ibamr_method_block(root);
    *kernel = IBSTAB_KERNEL_IB4;
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (database_find(method, keys[i][0]) && database_find(method, keys[i][1]))
            return name_kernel(method, keys[i][0], keys[i][1], kernel, error);
    return IBSTAB_OK;
}
