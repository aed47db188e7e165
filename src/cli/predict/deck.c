/* `deck`: the critical step of a user's input files, and what sets it. */
#include <stdio.h>

#include "base/names.h"
#include "cli/deck_options.h"
#include "cli/pictures.h"
#include "cli/predict/commands.h"
#include "cli/predict/finding.h"
#include "cli/predict/verdict.h"
#include "cli/whole_file.h"

static const double DOUBTFUL_CELLS = 0.5;  /* of the first step */
static const double COMPLEX_ENOUGH = 1e-5; /* imaginary over real part */

/* In the order of element_kind, without those that only a sheet has. */
#define SHARE_COLUMNS                                                                              \
    "share_spring", "share_damped_spring", "share_target", "share_beam", "share_torsional_beam",   \
        "share_mass"
static const char *const share_columns[] = {SHARE_COLUMNS};
static const char *const position_columns[] = {"limiting_x", "limiting_y", "limiting_z"};

static void write_shares(output *out, const blame *cause)
{
    char list[256] = "";
    size_t used = 0;
    for (size_t kind = 0; kind < COUNT_OF(share_columns); kind++) {
        output_number(out, share_columns[kind], cause->share[kind]);
        if (cause->share[kind] >= 0.005)
            used +=
                (size_t)snprintf(list + used, sizeof list - used, "%s%s %.0f %%", used ? ", " : "",
                                 force_laws[kind].name, 100 * cause->share[kind]);
    }
    output_line(out, "  energy of the growing mode: %s", list);
}

static void write_cause(output *out, const deck *d, const finding *f)
{
    const structure *body = &d->level[f->level].problem.structure;
    const element *e = f->blame.element;
    const deck_part *part = deck_part_of(d, f->level, f->blame.point);
    const int vertex = f->blame.point - part->first + d->index_base;
    char position[96] = "";
    size_t used = 0;
    for (int axis = 0; axis < min_int(body->dim, MAX_DIM); axis++) {
        const double x = body->position[f->blame.point].at[axis];
        output_number(out, position_columns[axis], x);
        used += (size_t)snprintf(position + used, sizeof position - used, "%s%.6g",
                                 axis ? ", " : "", x);
    }
    output_text(out, "limiting_element", force_laws[e->kind].name);
    output_text(out, "limiting_file", e->file);
    output_number(out, "limiting_line", e->line);
    output_number(out, "limiting_vertex", vertex);
    output_text(out, "vertex_file", part->file);
    output_line(out, "Set by the %s at %s:%d", force_laws[e->kind].name, e->file, e->line);
    output_line(out, "  near vertex %d%s%s, at (%s)", vertex, d->parts > 1 ? " of " : "",
                d->parts > 1 ? part->file : "", position);
    write_shares(out, &f->blame);
}

static void write_room(output *out, const deck *d, const finding *f, double dt)
{
    const double scale = f->stiffness_scale;
    output_number(out, "stiffness_scale_max", scale);
    output_number(out, "first_step_cells", f->first_step_cells);
    if (scale == 0)
        output_line(out, "At that step the damping alone is unstable");
    else if (scale < 1)
        output_line(out, "At that step all stiffnesses must shrink to %.4g of their values", scale);
    else if (isfinite(scale))
        output_line(out, "At that step all stiffnesses may grow by a factor of %.4g", scale);
    output_line(out, "%s moves a point by up to %.2g cells",
                dt > 0 ? "The first step" : "A first step of the suggested length",
                f->first_step_cells);
    if (f->first_step_cells > DOUBTFUL_CELLS)
        console_say(out->console,
                    "warning: %s: the initial forces throw a point %.3g cells in one step, "
                    "which puts the linear answer in doubt",
                    d->input, f->first_step_cells);
}

static void write_method(output *out, deck *d, const finding *f)
{
    const grid *box = &f->limit.box;
    output_number(out, "level", d->level[f->level].number);
    output_number(out, "mesh_width", box->width[0]);
    output_number(out, "residual", f->limit.residual);
    output_number(out, "imaginary_ratio", f->limit.imaginary);
    output_number(out, "crop_error", f->limit.crop_error);
    if (f->limit.imaginary > COMPLEX_ENOUGH)
        console_say(out->console,
                    "warning: %s: the top eigenvalue is complex (imaginary over real part: %.2g), "
                    "so a run can grow at any step unless viscosity holds it",
                    d->input, f->limit.imaginary);
    if (d->left_out.count)
        output_line(out, "Left out: %s", deck_join(d, &d->left_out, ", "));
    output_line(out, "%s", deck_join(d, &d->assumptions, ". "));
    char crop[64] = "";
    if (f->limit.crop_error > 0)
        snprintf(crop, sizeof crop, ", cropped with an error near %.1g", f->limit.crop_error);
    output_line(out, "%s, %s, h = %.6g, %s cells%s; residual %.1g", kernel_names[box->kernel],
                option_table[OPT_GRID].choices[box->layout], box->width[0], grid_describe(box).text,
                crop, f->limit.residual);
    output_line(out, "The limit holds for these positions, and does not guarantee a stable run");
}

static ibstab_status write_mode(const char *path, const deck *d, const finding *f,
                                ibstab_error *error)
{
    const structure *body = &d->level[f->level].problem.structure;
    const point_picture picture = {body->points, body->position, NULL, "mode", f->mode};
    return (names_end_with(path, ".vtk") ? picture_points_vtk : picture_points_csv)(path, &picture,
                                                                                    error);
}

static ibstab_status report(const settings *s, deck *d, output *out, ibstab_error *error)
{
    const double dt = settings_has(s, OPT_DT) ? settings_real(s, OPT_DT) : d->dt;
    if (dt == 0 && settings_given(s, OPT_CHECK))
        return INVALID(error, "--check: %s has no time step; give --dt", d->input);
    finding f;
    TRY(finding_make(d, dt, settings_real(s, OPT_SAFETY), settings_int(s, OPT_THREADS), &f, error));
    if (settings_has(s, OPT_MODE))
        TRY(write_mode(settings_text(s, OPT_MODE), d, &f, error));
    deck_print_warnings(d, out);
    if (dt > 0)
        output_number(out, "dt", dt);
    TRY(verdict_write(out, s, f.limit.dt, dt,
                      settings_has(s, OPT_DT) ? "Your step" : "The deck's step", error));
    write_room(out, d, &f, dt);
    write_cause(out, d, &f);
    write_method(out, d, &f);
    return d->memory.failed ? NO_MEMORY(error) : output_row(out, error);
}

static ibstab_status answer(const settings *s, output *out, ibstab_error *error)
{
    deck d;
    ibstab_status status = deck_from_settings(s, out, &d, error);
    if (status == IBSTAB_OK)
        status = report(s, &d, out, error);
    deck_release(&d);
    return status;
}

static ibstab_status validate(const settings *s, ibstab_error *error)
{
    const char *path = settings_text(s, OPT_MODE);
    if (settings_has(s, OPT_DT) && !is_workable(settings_real(s, OPT_DT)))
        return INVALID(error, "--dt: give a step from 1e-30 to 1e30");
    if (!path)
        return IBSTAB_OK;
    if (!names_end_with(path, ".vtk") && !names_end_with(path, ".csv"))
        return INVALID(error, "--mode: '%s' must end in .vtk or .csv", path);
    TRY(settings_refuse_sweep(s, OPT_MODE, error));
    return whole_file_check(path, error);
}

const command predict_deck = {
    .name = "deck",
    .summary = "the critical step of IB2d, IBAMR or bare files",
    .example = "examples/ib2d-band",
    .options = DECK_OPTIONS | VERDICT_OPTIONS | WITH(MODE) | WITH(THREADS),
    .required = WITH(PATH),
    .defaults = {DECK_DEFAULTS},
    .columns = (const char *const[]){VERDICT_COLUMNS, "stiffness_scale_max", "first_step_cells",
                                     "limiting_element", "limiting_file", "limiting_line",
                                     "limiting_vertex", "vertex_file", "limiting_x", "limiting_y",
                                     "limiting_z", SHARE_COLUMNS, "level", "residual",
                                     "imaginary_ratio", "crop_error", DECK_COLUMNS, NULL},
    .has_report = true,
    .validate = validate,
    .answer = answer,
};
