#include "deck/ibamr/method.h"

#include <string.h>

#include "base/names.h"

/* A top-level block whose name starts like this belongs to another method. The deepest come first.
 */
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
    {"BrinkmanPenalization", "rigid bodies"},
    {"INSVC", "variable density or viscosity"},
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

ibstab_status ibamr_check_method(const entry *root, ibstab_error *error)
{
    const bool is_immersed = block_starting(root, "IB") || block_starting(root, "CIB") ||
                             block_starting(root, "ConstraintIB");
    for (size_t i = 0; i < COUNT_OF(other_methods); i++) {
        const entry *e = block_starting(root, other_methods[i].start);
        if (e && (is_immersed || i + 1 < COUNT_OF(other_methods)))
            return BAD_PLACE(error, e->where, NOT_COVERED "%s (%.60s)", other_methods[i].what,
                             e->name);
    }
    return require_files(root, error);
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
                       "ibstab lacks the kernel '%.40s'; give the one most like it with --kernel",
                       name);
    *kernel = (ibstab_kernel)index;
    return IBSTAB_OK;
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
