#include "cli/predict/deck_report.h"

#include <stdio.h>

#include "cli/predict/verdict.h"
#include "deck/formats.h"
#include "deck/notes.h"
#include "judge/columns.h"
#include "judge/doubts.h"

enum { ESTIMATE_DIGITS = 3 };
static const double LEAST_SHARE = 0.005; /* of the energy, that is worth a mention */

/* With the digits that hold, and no more. */
static figure step_figure(const settings *s, const finding *f, double step)
{
    const double digits =
        floor(-log10(fmax(finding_error(f), settings_real(s, OPT_STEP_TOLERANCE))) + 0.5);
    return decimal_figure(step, (int)fmax(1, fmin(FIGURE_DIGITS, digits)));
}

static void write_steps(const settings *s, const deck *d, const finding *f, output *out)
{
    const double safety = settings_real(s, OPT_SAFETY);
    const char *bound = f->doubts.text[DOUBT_CODE] ? "; an upper bound" : "";
    output_line(out, "Critical time step   %s%s", step_figure(s, f, f->critical).text,
                d->ibamr.lower_bound ? "  (a lower bound)" : "");
    if (f->suggested_by == f->limited_by)
        output_line(out, "Suggested step       %s  (%g of it%s)",
                    step_figure(s, f, f->suggested).text, safety, bound);
    else
        output_line(out, "Suggested step       %s  (%g of the estimate for %s%s)",
                    decimal_figure(f->suggested, ESTIMATE_DIGITS).text, safety,
                    f->suggested_by == LIMIT_START
                        ? (d->ibamr.force_lag > 0 ? "this scheme" : "the start")
                        : limit_names[f->suggested_by],
                    bound);
    const char *whose = settings_has(s, OPT_DT) ? "Your step" : "The deck's step";
    if (f->dt > 0 && f->verdict == VERDICT_DOUBTFUL)
        output_line(out, "%s %g is DOUBTFUL, at %.3g %% of the critical step", whose, f->dt,
                    100 * f->dt / f->critical);
    else if (f->dt > 0)
        verdict_write_margin(out, whose, f->dt, f->critical, safety * f->critical);
}

/* The start is mentioned only where it binds. */
static void write_limits(deck *d, const finding *f, output *out)
{
    deck_notes list = {0};
    bool listed[LIMIT_KINDS] = {[LIMIT_START] = f->suggested_by != LIMIT_START};
    for (;;) {
        limit_kind least = LIMIT_KINDS;
        for (limit_kind kind = 0; kind < LIMIT_KINDS; kind++)
            if (!listed[kind] && f->step[kind] < (least < LIMIT_KINDS ? f->step[least] : HUGE_VAL))
                least = kind;
        if (least == LIMIT_KINDS)
            break;
        listed[least] = true;
        const bool joined =
            (least == LIMIT_SLIP || least == LIMIT_DRAG) && isfinite(f->step[LIMIT_FORCES]);
        deck_note(&list, pool_format(&d->memory, "%s%s %s%s", joined ? "forces with " : "",
                                     limit_names[least], least >= LIMIT_START ? "about " : "",
                                     decimal_figure(f->step[least], ESTIMATE_DIGITS).text));
    }
    if (list.count > 1)
        output_line(out, "Limits: %s", deck_join(d, &list, ", "));
    if (f->speed > 0 && isfinite(f->cell_reynolds))
        output_line(out, "At the speed %.3g %s, the cell Reynolds number is %.3g", f->speed,
                    f->speed_source, f->cell_reynolds);
    if (isfinite(f->speed_max))
        output_line(out, "IBAMR %s once the flow passes the speed %.3g",
                    d->ibamr.aborts ? "aborts a run at that step" : "cuts that step", f->speed_max);
    if (f->suggested_by == LIMIT_MASSES && !f->doubts.text[DOUBT_MASSES])
        output_line(out, "IBAMR's masses grow at any step, and the one at %s:%d the fastest",
                    f->lightest->file, f->lightest->line);
}

static void point_to_rehearsal(deck *d, output *out)
{
    if (d->ib2d.beyond_us.count)
        output_line(out,
                    "ibstab-solve rehearse deck cannot include %s: to follow the limit, give a "
                    "run's frames to --positions",
                    deck_join(d, &d->ib2d.beyond_us, ", "));
    else
        output_line(out, "To find a step that finishes the whole run: ibstab-solve rehearse deck%s",
                    deck_has_routines(d) ? " --run-code" : "");
}

static void write_doubts(deck *d, const finding *f, output *out)
{
    bool any = false;
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++) {
        const char *text = f->doubts.text[kind];
        any |= text != NULL;
        if (text && out->is_report)
            output_line(out, "Doubt (%s): %s", doubt_names[kind], text);
        else if (text)
            console_say(out->console, "warning: %s: %s", d->input, text);
    }
    if (f->start_advice)
        output_line(out, "%s", f->start_advice);
    const bool slips = isfinite(f->step[LIMIT_SLIP]);
    if (slips)
        output_line(out, "A body that slips can shrink as it leaks, and its limit falls with it");
    if ((any || slips) && d->format == &ib2d_format)
        point_to_rehearsal(d, out);
}

static void write_remedy(deck *d, const finding *f, output *out)
{
    const remedy *r = &f->remedy;
    const char *kind = force_laws[r->kind].name;
    if (r->outliers > 0)
        output_line(out, "Remedy: multiply the stiffness of the %s at %s by %g or less", kind,
                    columns_outliers(d, r, ", "), r->factor);
    else if (r->factor > 0)
        output_line(out, "Remedy: multiply every %s's stiffness by %g or less (--scale %s=%g)",
                    kind, r->factor, kind, r->factor);
    else if (f->stiffness_scale > 0)
        output_line(
            out, "Remedy: no one kind of element can do it; multiply all stiffnesses by %g or less",
            decimal_round_down(f->stiffness_scale, ESTIMATE_DIGITS));
    else
        output_line(out,
                    "Remedy: no one kind of element can do it, nor all of them; shorten the step");
    if (r->next.where.path)
        output_line(out, "  next, the %s at %s:%d would limit the step, to %s", r->next.what,
                    r->next.where.path, r->next.where.line,
                    decimal_figure(r->next.dt, ESTIMATE_DIGITS).text);
    else if (r->factor > 0)
        output_line(out, "  no other element would limit the step next");
}

static void write_room(const finding *f, output *out)
{
    const double scale = f->stiffness_scale;
    if (scale < 1)
        output_line(out, "At that step all stiffnesses must shrink to %.4g of their values", scale);
    else if (isfinite(scale) && f->verdict == VERDICT_STABLE && f->suggested_by == f->limited_by)
        output_line(out, "That step is critical at %.4g times all stiffnesses", scale);
}

static void write_shares(deck *d, const blame *cause, output *out)
{
    deck_notes list = {0};
    for (element_kind kind = 0; kind < ELEMENT_KINDS; kind++)
        if (cause->share[kind] >= LEAST_SHARE)
            deck_note(&list, pool_format(&d->memory, "%s %.0f %%", force_laws[kind].name,
                                         100 * cause->share[kind]));
    output_line(out, "  energy of the growing mode: %s", deck_join(d, &list, ", "));
}

static void write_cause(deck *d, const finding *f, output *out)
{
    const finding_cause cause = columns_cause(d, f);
    if (!cause.what)
        return;
    const vec_label position = vec_describe(cause.position, f->limit.box.dim);
    output_line(out, "Set by the %s at %s:%d%s", cause.what, cause.where.path, cause.where.line,
                f->limited_by == LIMIT_SLIP ? ", through the slip of its points" : "");
    if (cause.part) {
        output_line(out, "  near vertex %d%s%s, at %s", cause.vertex, d->parts > 1 ? " of " : "",
                    d->parts > 1 ? cause.part->file : "", position.text);
        write_shares(d, &f->blame, out);
    } else if (cause.has_position) {
        output_line(out, "  near %s", position.text);
    }
}

static void write_method(deck *d, const finding *f, output *out)
{
    const grid *box = &f->limit.box;
    char crop[64] = "";
    if (f->limit.crop_error > 0)
        snprintf(crop, sizeof crop, ", cropped with an error near %.1g", f->limit.crop_error);
    output_line(out, "%s", deck_join(d, &d->assumptions, ". "));
    output_line(out, "%s, %s, h = %.6g, %s cells%s%s; residual %.1g", kernel_names[box->kernel],
                grid_layout_names[box->layout], box->width[0], grid_describe(box).text,
                grid_has_sides(box) ? " with sides" : "", crop, f->limit.residual);
    output_line(out, "The limit holds for these positions, and does not guarantee a stable run");
}

static void write_repulsion(const element *e, output *out)
{
    char line[sizeof(ibstab_error)];
    snprintf(line, sizeof line,
             "the %s at %s:%d has the negative stiffness %g, which the other elements do not "
             "outweigh; make it positive",
             force_laws[e->kind].name, e->file, e->line, e->stiffness);
    if (out->is_report)
        output_line(out, "Every step is UNSTABLE: %s", line);
    else
        console_say(out->console, "warning: no step is stable: %s", line);
}

void deck_report(const settings *s, deck *d, const finding *f, output *out)
{
    if (f->repelling) {
        write_repulsion(f->repelling, out);
        return;
    }
    write_steps(s, d, f, out);
    write_limits(d, f, out);
    write_doubts(d, f, out);
    write_cause(d, f, out);
    if (f->remedy.is_sought)
        write_remedy(d, f, out);
    else
        write_room(f, out);
    write_method(d, f, out);
}
