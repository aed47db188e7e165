/* The part of a deck's report that --verbose adds. */
#include "cli/predict/deck_report.h"
#include "cli/report.h"
#include "deck/notes.h"
#include "judge/columns.h"
#include "judge/wording.h"

enum { DIGITS = 3 };
static const double LEAST_SHARE = 0.005; /* of the energy, that is worth a mention */

/* From the shortest to the longest. */
static const char *list_limits(deck *d, const finding *f)
{
    deck_notes list = {0};
    bool listed[LIMIT_KINDS] = {false};
    for (;;) {
        limit_kind least = LIMIT_KINDS;
        for (limit_kind kind = 0; kind < LIMIT_KINDS; kind++)
            if (!listed[kind] && f->step[kind] < (least < LIMIT_KINDS ? f->step[least] : HUGE_VAL))
                least = kind;
        if (least == LIMIT_KINDS)
            return deck_join(d, &list, ", ");
        listed[least] = true;
        const bool joined =
            (least == LIMIT_SLIP || least == LIMIT_DRAG) && isfinite(f->step[LIMIT_FORCES]);
        deck_note(&list, wording_format(d, "%s%s %s%s", joined ? "forces with " : "",
                                        limit_names[least], least >= LIMIT_START ? "about " : "",
                                        decimal_figure(f->step[least], DIGITS).text));
    }
}

static void write_limits(const settings *s, deck *d, const finding *f, output *out)
{
    report_paragraph(out, "Limits: %s. The suggested step is %g of the least.", list_limits(d, f),
                     settings_real(s, OPT_SAFETY));
    if (f->speed > 0 && isfinite(f->cell_reynolds))
        report_sentence(out, "At the speed %.3g %s, the cell Reynolds number is %.3g.", f->speed,
                        f->speed_source, f->cell_reynolds);
    if (isfinite(f->speed_max))
        report_sentence(out, "IBAMR %s once the flow passes the speed %.3g.",
                        d->simulator.aborts ? "aborts a run at this step" : "cuts this step",
                        f->speed_max);
}

static void write_remedy(deck *d, const remedy *r, output *out)
{
    const char *kind = force_laws[r->kind].name;
    if (r->outliers > 0)
        report_sentence(out, "The step is just stable with %g times the stiffness of the %s at %s.",
                        r->factor, kind, columns_outliers(d, r, ", "));
    else if (r->factor > 0)
        report_sentence(out, "The step is just stable with --scale %s=%g.", kind, r->factor);
    else
        report_sentence(out, "No one kind of element can make the step stable.");
    if (r->next.where.path)
        report_sentence(out, "The %s at %s would limit it next, to %s.", r->next.what,
                        wording_place(d, r->next.where), decimal_figure(r->next.dt, DIGITS).text);
}

static void write_mode(deck *d, const finding *f, output *out)
{
    const finding_cause cause = columns_cause(d, f);
    deck_notes list = {0};
    for (element_kind kind = 0; kind < ELEMENT_KINDS; kind++)
        if (f->blame.share[kind] >= LEAST_SHARE)
            deck_note(&list, wording_format(d, "%s %.0f %%", force_laws[kind].name,
                                            100 * f->blame.share[kind]));
    if (cause.part)
        report_sentence(
            out, "The mode that grows first is largest near vertex %d of %s. Its energy is in: %s.",
            cause.vertex, deck_short_path(d, cause.part->file), deck_join(d, &list, ", "));
}

static void write_method(deck *d, const finding *f, output *out)
{
    const grid *box = &f->limit.box;
    report_paragraph(
        out,
        "The limit is for %s, with the kernel %s on the %s grid and h = %.6g, in a box of %s "
        "cells%s%s. The search reached the residual %.1g.",
        scheme_describe(&deck_finest(d)->scheme).text, kernel_names[box->kernel],
        grid_layout_names[box->layout], box->width[0], grid_describe(box).text,
        grid_has_sides(box) ? " with sides" : "",
        f->limit.crop_error > 0
            ? wording_format(d, ", cropped with an error near %.1g", f->limit.crop_error)
            : "",
        f->limit.residual);
    for (int i = 0; i < d->assumptions.count; i++)
        report_sentence(out, "%s.", d->assumptions.text[i]);
}

void deck_report_details(const settings *s, deck *d, const finding *f, output *out)
{
    write_limits(s, d, f, out);
    write_mode(d, f, out);
    if (f->remedy.is_sought)
        write_remedy(d, &f->remedy, out);
    write_method(d, f, out);
}
