/* VelocityBcCoefs_c holds component c's condition a·u + b·traction = g on each side, as formulas.
 */
#include "deck/ibamr/sides.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/decimal.h"
#include "deck/notes.h"

static const char *const ENDS[] = {"low", "high"};

/* A number, or the name of one in the same block; NaN for any other formula. */
static double constant_of(const entry *block, const char *formula)
{
    char plain[2 * DECIMAL_SIZE];
    size_t length = 0;
    for (const char *c = formula; *c; c++) {
        if (length + 1 == sizeof plain)
            return NAN;
        if (!strchr(" \t()", *c))
            plain[length++] = *c;
    }
    plain[length] = '\0';
    double value = 0;
    if (decimal_parse(plain, &value))
        return value;
    const entry *e = database_find(block, plain + (*plain == '-'));
    const bool is_number = e && e->count == 1 && e->values->kind <= DATUM_REAL;
    return is_number ? (*plain == '-' ? -1 : 1) * creal(e->values->number) : NAN;
}

/* Leaves `value` alone if the key is absent. */
static ibstab_status read_coefficient(const entry *block, char letter, int side, double *value,
                                      ibstab_error *error)
{
    char key[32];
    const char *formula = NULL;
    snprintf(key, sizeof key, "%ccoef_function_%d", letter, side);
    TRY(database_string(block, key, &formula, error));
    *value = formula ? constant_of(block, formula) : *value;
    return IBSTAB_OK;
}

/* Traction is the less stable kind, so anything but a plain velocity counts as that. */
static ibstab_status read_side(deck *d, const entry *root, int dim, int side, side_kind *kind,
                               ibstab_error *error)
{
    vec velocity = {{0}};
    for (int c = 0; c < dim; c++) {
        char name[32];
        snprintf(name, sizeof name, "VelocityBcCoefs_%d", c);
        const entry *block = database_block(root, name);
        double a = 1;
        double b = 0;
        double g = 0;
        TRY(read_coefficient(block, 'a', side, &a, error));
        TRY(read_coefficient(block, 'b', side, &b, error));
        TRY(read_coefficient(block, 'g', side, &g, error));
        kind->gives_velocity[c] = isfinite(a) && a != 0 && b == 0;
        if (kind->gives_velocity[c] && is_workable(fabs(g / a)))
            velocity.at[c] = g / a;
        if (!kind->gives_velocity[c] && (a != 0 || isnan(b)))
            deck_warn(
                d,
                "%s:%d: the condition of %s on the %s %c side varies or is mixed, and is judged "
                "by its less stable kind, traction",
                block->where.path, block->where.line, name, ENDS[side & 1], 'x' + side / 2);
    }
    d->ibamr.inflow = fmax(d->ibamr.inflow, largest_entry(velocity.at, MAX_DIM));
    return IBSTAB_OK;
}

ibstab_status ibamr_read_sides(deck *d, const entry *root, const ibamr_domain *domain, grid *g,
                               ibstab_error *error)
{
    for (int axis = 0; axis < domain->dim; axis++) {
        g->has_sides[axis] = !domain->periodic[axis];
        for (int high = 0; high < 2 && g->has_sides[axis]; high++)
            TRY(read_side(d, root, domain->dim, 2 * axis + high, &g->side[axis][high], error));
    }
    return IBSTAB_OK;
}

static bool is_open(const grid *g, int axis, int high)
{
    const bool *given = g->side[axis][high].gives_velocity;
    return !given[axis] && (!given[(axis + 1) % g->dim] || !given[(axis + g->dim - 1) % g->dim]);
}

ibstab_status ibamr_check_sides(deck *d, const entry *fluid, const ibamr_domain *domain,
                                const deck_part *part, ibstab_error *error)
{
    static const double ROUND_OFF = 1e-6; /* in cells */
    const problem *p = &d->level[part->level].problem;
    const char *traction = "TRACTION";
    TRY(database_string(fluid, "traction_bc_type", &traction, error));
    const double reach = strcasecmp(traction, "PSEUDO_TRACTION") == 0
                             ? -HUGE_VAL
                             : 0.5 * kernel_width(p->grid.kernel);
    for (int i = 0; i < part->count; i++)
        for (int side = 0; side < 2 * domain->dim; side++) {
            const int axis = side / 2;
            const double x = p->structure.position[part->first + i].at[axis];
            const double cells = (side % 2 ? domain->high.at[axis] - x : x - domain->low.at[axis]) /
                                 p->grid.width[axis];
            if (!p->grid.has_sides[axis])
                continue;
            if (cells < -ROUND_OFF && !d->is_moved)
                return INVALID(
                    error,
                    "%s:%d: vertex %d lies outside the domain, along an axis that is not periodic",
                    part->file, i + 2, i);
            if (cells < -ROUND_OFF * p->grid.cells[axis] - 1)
                return INVALID(error, "the frame puts vertex %d of %s outside the domain", i,
                               part->file);
            if (cells < reach - ROUND_OFF && is_open(&p->grid, axis, side % 2) &&
                !d->doubts.text[DOUBT_TRACTION])
                deck_doubt(
                    d, &d->doubts, DOUBT_TRACTION,
                    "the kernel of vertex %d of %s overlaps the open %s %c side, where IBAMR's "
                    "default traction can grow at any step; "
                    "set traction_bc_type = \"PSEUDO_TRACTION\" in %s, or keep the points "
                    "%g cells away",
                    i, part->file, ENDS[side & 1], 'x' + axis, fluid->name, reach);
        }
    return IBSTAB_OK;
}
