/* VelocityBcCoefs_c holds component c's condition a·u + b·traction = g on each side, as formulas.
 */
#include "deck/ibamr/sides.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/random.h"
#include "deck/ibamr/formula.h"
#include "deck/notes.h"

static const char *const ENDS[] = {"low", "high"};

enum { COEFFICIENTS = 3, SAMPLES = 20000, CLIMBS = 200 };
static const double ASSUMED_STEPS = 10000; /* of a run without an end time */

/* One component's condition on one side. A sample of it is a point in the unit cube, whose
   coordinate along the side's normal stands for the time. */
typedef struct {
    const ibamr_domain *domain;
    int side;
    double start, duration;
    formula coefficient[COEFFICIENTS];
    bool always_gives_velocity, always_gives_traction;
    bool is_undefined; /* it has given a velocity that is not finite */
    double speed;      /* the fastest that it gives, at `fastest` */
    vec fastest;
} condition;

/* Returns true if the velocity there is the fastest so far. */
static bool take_sample(condition *c, vec sample)
{
    const int normal = c->side / 2;
    const double time = c->start + c->duration * sample.at[normal];
    vec share = sample;
    share.at[normal] = c->side % 2;
    const vec position =
        vec_add(c->domain->low, vec_times(share, vec_sub(c->domain->high, c->domain->low)));
    const double a = formula_value(&c->coefficient[0], position, time);
    const double b = formula_value(&c->coefficient[1], position, time);
    const bool gives_velocity = isfinite(a) && a != 0 && b == 0;
    c->always_gives_velocity &= gives_velocity;
    c->always_gives_traction &= a == 0 && !isnan(b);
    const double speed =
        gives_velocity ? fabs(formula_value(&c->coefficient[2], position, time) / a) : 0;
    c->is_undefined |= !isfinite(speed);
    if (!is_workable(speed) || speed <= c->speed)
        return false;
    c->speed = speed;
    c->fastest = sample;
    return true;
}

/* Samples at random, which no period of a pulse can fall in with, and then climbs from the best. */
static void survey(condition *c)
{
    const bool varies =
        c->coefficient[0].parser || c->coefficient[1].parser || c->coefficient[2].parser;
    random_stream stream = {1};
    for (int i = 0; i < (varies ? SAMPLES : 1); i++) {
        vec sample = {{random_uniform(&stream), random_uniform(&stream), random_uniform(&stream)}};
        if (i % 4 == 3) /* a long run must not hide what happens at its start */
            sample.at[c->side / 2] = pow(sample.at[c->side / 2], 16);
        take_sample(c, sample);
    }
    double stride = 0.01;
    for (int i = 0; varies && c->speed > 0 && i < CLIMBS && stride > 1e-6; i++) {
        bool has_risen = false;
        for (int way = 0; way < 2 * c->domain->dim; way++) {
            vec sample = c->fastest;
            double *moved = &sample.at[way / 2];
            *moved += way % 2 ? stride : -stride;
            has_risen |= *moved > 0 && *moved < 1 && take_sample(c, sample);
        }
        stride /= has_risen ? 1 : 2;
    }
}

static ibstab_status read_coefficients(deck *d, const entry *block, condition *c,
                                       ibstab_error *error)
{
    for (int i = 0; i < COEFFICIENTS; i++) {
        char key[32];
        const char *text = i == 0 ? "1" : "0";
        ibstab_error reason;
        snprintf(key, sizeof key, "%ccoef_function_%d", "abg"[i], c -> side);
        TRY(database_string(block, key, &text, error));
        if (formula_prepare(&c->coefficient[i], text, block, c->domain, &reason))
            continue;
        const place where = database_place(block, key);
        const bool is_traction = c->coefficient[0].constant == 0;
        d->unread_side = is_traction ? d->unread_side : where;
        if (!is_traction)
            deck_warn(d, "%s:%d: cannot evaluate %s: %s", where.path, where.line, key,
                      reason.message);
    }
    return IBSTAB_OK;
}

/* Traction is the less stable kind, so anything but a plain velocity counts as that. */
static ibstab_status read_side(deck *d, const entry *root, const ibamr_domain *domain, int side,
                               side_kind *kind, ibstab_error *error)
{
    double start = 0;
    TRY(database_reals(database_block(root, "IBHierarchyIntegrator"), "start_time", 1, &start,
                       error));
    for (int component = 0; component < domain->dim; component++) {
        char name[32];
        snprintf(name, sizeof name, "VelocityBcCoefs_%d", component);
        const entry *block = database_block(root, name);
        condition c = {.domain = domain,
                       .side = side,
                       .start = start,
                       .duration = d->duration > 0 ? d->duration
                                   : d->dt > 0     ? ASSUMED_STEPS * d->dt
                                                   : 1,
                       .always_gives_velocity = true,
                       .always_gives_traction = true};
        const ibstab_status status = read_coefficients(d, block, &c, error);
        if (status == IBSTAB_OK)
            survey(&c);
        for (int i = 0; i < COEFFICIENTS; i++)
            formula_release(&c.coefficient[i]);
        TRY(status);
        kind->gives_velocity[component] = c.always_gives_velocity;
        d->inflow = fmax(d->inflow, c.speed);
        if (c.is_undefined)
            d->unread_side = block->where;
        if (!c.always_gives_velocity && !c.always_gives_traction)
            deck_warn(
                d,
                "%s:%d: the condition of %s on the %s %c side varies or is mixed, and is judged "
                "by its less stable kind, traction",
                block->where.path, block->where.line, name, ENDS[side & 1], 'x' + side / 2);
    }
    return IBSTAB_OK;
}

ibstab_status ibamr_read_sides(deck *d, const entry *root, const ibamr_domain *domain, grid *g,
                               ibstab_error *error)
{
    for (int axis = 0; axis < domain->dim; axis++) {
        g->has_sides[axis] = !domain->periodic[axis];
        for (int high = 0; high < 2 && g->has_sides[axis]; high++)
            TRY(read_side(d, root, domain, 2 * axis + high, &g->side[axis][high], error));
    }
    return IBSTAB_OK;
}

static bool is_open(const grid *g, int axis, int high)
{
    const bool *given = g->side[axis][high].gives_velocity;
    return !given[axis] && (!given[(axis + 1) % g->dim] || !given[(axis + g->dim - 1) % g->dim]);
}

static void doubt_traction(deck *d, const entry *fluid, const deck_part *part, int vertex, int side,
                           double reach)
{
    if (d->doubts.text[DOUBT_TRACTION])
        return;
    deck_doubt(d, &d->doubts, DOUBT_TRACTION,
               "the kernel of vertex %d of %s overlaps the open %s %c side, where IBAMR's default "
               "traction can grow at any step; set traction_bc_type = \"PSEUDO_TRACTION\" in %s, "
               "or keep the points %g cells away",
               vertex + (d->frame_number > 0), part->file, ENDS[side & 1], 'x' + side / 2,
               fluid->name, reach);
    d->fix[DOUBT_TRACTION] = database_fix(fluid, "traction_bc_type", "\"PSEUDO_TRACTION\"");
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
            if (cells < -ROUND_OFF && !d->is_moved && !p->mesh)
                return INVALID(
                    error,
                    "%s:%d: vertex %d lies outside the domain, along an axis that is not periodic",
                    part->file, i + 2, i);
            if (cells < -ROUND_OFF * p->grid.cells[axis] - 1)
                return INVALID(error, "the frame puts vertex %d of %s outside the domain",
                               i + (p->mesh != NULL), part->file);
            if (cells < reach - ROUND_OFF && is_open(&p->grid, axis, side % 2))
                doubt_traction(d, fluid, part, i, side, reach);
        }
    return IBSTAB_OK;
}
