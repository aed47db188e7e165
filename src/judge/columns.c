#include "judge/columns.h"

#include "deck/notes.h"
#include "judge/doubts.h"

void columns_of_deck(deck *d, const column_sink *sink)
{
    const problem *finest = &d->level[d->levels - 1].problem;
    sink->text(sink->context, "format", d->format->name);
    sink->number(sink->context, "index_base", d->index_base);
    sink->number(sink->context, "mesh_width", finest->grid.width[0]);
    sink->number(sink->context, "rho", finest->density);
    sink->text(sink->context, "kernel", kernel_names[finest->grid.kernel]);
    sink->text(sink->context, "grid", grid_layout_names[finest->grid.layout]);
    sink->text(sink->context, "left_out", deck_join(d, &d->left_out, " "));
}

void columns_of_scheme(const time_scheme *scheme, const column_sink *sink)
{
    sink->text(sink->context, "scheme", scheme_name(scheme));
    sink->number(sink->context, "predictor", 0.5 + scheme->a_excess);
    sink->number(sink->context, "new_velocity", 0.5 + scheme->b_excess);
    sink->number(sink->context, "implicit_viscosity", 0.5 + scheme->theta_excess);
}

static finding_cause element_cause(const deck *d, int level, const element *e, int point)
{
    const deck_part *part = deck_part_of(d, level, point);
    return (finding_cause){.what = force_laws[e->kind].name,
                           .where = {e->file, e->line},
                           .part = part,
                           .region = element_is_term(e) ? e->term->part : NULL,
                           .vertex =
                               point - part->first + (d->frame_number > 0 ? 1 : d->index_base),
                           .has_position = true,
                           .position = d->level[level].problem.structure.position[point]};
}

/* Only IB2d decks, which have one level, can have a negative stiffness. */
finding_cause columns_cause(const deck *d, const finding *f)
{
    if (f->repelling)
        return element_cause(d, 0, f->repelling, f->repelling->node[0]);
    if (f->limited_by == LIMIT_DIFFUSION)
        return (finding_cause){.what = f->concentration.what, .where = f->concentration.where};
    if (f->limited_by == LIMIT_VISCOSITY)
        return (finding_cause){.what = "viscosity"};
    if (f->limited_by == LIMIT_DRAG)
        return (finding_cause){.what = "drag",
                               .where = deck_drag_place(d, f->dragged_most),
                               .has_position = true,
                               .position = f->dragged_most};
    if (f->blame.element)
        return element_cause(d, f->level, f->blame.element, f->blame.point);
    return (finding_cause){0};
}

static void write_cause(const deck *d, const finding *f, const column_sink *sink)
{
    static const char *const shares[] = {SHARE_COLUMNS, TERM_SHARE_COLUMNS};
    static const char *const axes[] = {"limiting_x", "limiting_y", "limiting_z"};
    const finding_cause cause = columns_cause(d, f);
    if (!cause.what)
        return;
    sink->text(sink->context, "limiting_element", cause.what);
    sink->text(sink->context, "limiting_file", cause.where.path);
    sink->number(sink->context, "limiting_line", cause.where.path ? cause.where.line : HUGE_VAL);
    for (int axis = 0; cause.has_position && axis < min_int(f->limit.box.dim, MAX_DIM); axis++)
        sink->number(sink->context, axes[axis], cause.position.at[axis]);
    if (cause.part) {
        sink->number(sink->context, "limiting_vertex", cause.vertex);
        sink->text(sink->context, "limiting_part", cause.region);
        sink->text(sink->context, "vertex_file", cause.part->file);
    }
    for (size_t kind = 0; f->blame.element && kind < COUNT_OF(shares); kind++)
        sink->number(sink->context, shares[kind], f->blame.share[kind]);
}

static void write_verdict(deck *d, const finding *f, const column_sink *sink)
{

    sink->text(sink->context, "verdict", verdict_names[f->verdict]);
    sink->text(sink->context, "doubts", doubts_list(d, &f->doubts));
    if (f->dt > 0 || f->repelling)
        sink->flag(sink->context, "stable", f->verdict != VERDICT_UNSTABLE);
    if (f->dt > 0)
        sink->number(sink->context, "dt", f->dt);
    if (f->dt > 0 && isfinite(f->critical))
        sink->number(sink->context, "dt_ratio", f->dt / f->critical);
}

const char *columns_outliers(deck *d, const remedy *r, const char *between)
{
    deck_notes lines = {0};
    for (int i = 0; i < r->outliers; i++)
        deck_note(&lines,
                  pool_format(&d->memory, "%s:%d", r->outlier[i]->file, r->outlier[i]->line));
    return deck_join(d, &lines, between);
}

static void write_remedy(deck *d, const remedy *r, const column_sink *sink)
{
    if (!r->is_sought)
        return;
    sink->text(sink->context, "remedy_element", r->factor > 0 ? force_laws[r->kind].name : "none");
    sink->number(sink->context, "remedy_factor", r->factor > 0 ? r->factor : HUGE_VAL);
    sink->text(sink->context, "remedy_lines", r->outliers ? columns_outliers(d, r, " ") : NULL);
    sink->number(sink->context, "dt_next", r->next.dt);
    sink->text(sink->context, "next_limited_by", r->next.what);
}

void columns_of_finding(deck *d, const finding *f, const column_sink *sink)
{
    const struct {
        const char *name;
        double value;
    } numbers[] = {
        {"dt_critical", f->critical},
        {"dt_suggested", f->suggested},
        {"dt_elastic", f->step[LIMIT_FORCES]},
        {"dt_start", f->step[LIMIT_START]},
        {"dt_masses", f->step[LIMIT_MASSES]},
        {"dt_advection", f->step[LIMIT_ADVECTION]},
        {"speed", f->speed > 0 ? f->speed : HUGE_VAL},
        {"cell_reynolds", f->cell_reynolds},
        {"speed_max", f->speed_max},
        {"time", d->time},
        {"frame", d->frame_number > 0 ? d->frame_number : HUGE_VAL},
        {"penalty_scale_max", f->penalty_scale},
        {"mu", d->lacks_viscosity ? HUGE_VAL : deck_finest(d)->viscosity},
        {"dt_error", finding_error(f)},
        {"stiffness_scale_max", f->repelling ? HUGE_VAL : f->stiffness_scale},
        {"first_step_cells", f->first_step_cells},
        {"level", d->level[f->level].number},
        {"mesh_width", f->limit.box.width[0]},
        {"residual", f->limit.residual},
        {"imaginary_ratio", f->limit.imaginary},
        {"crop_error", f->limit.crop_error},
    };
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        sink->number(sink->context, numbers[i].name, numbers[i].value);
    sink->text(sink->context, "limited_by", limit_names[f->limited_by]);
    columns_of_scheme(&deck_finest(d)->scheme, sink);
    write_verdict(d, f, sink);
    write_cause(d, f, sink);
    write_remedy(d, &f->remedy, sink);
}
