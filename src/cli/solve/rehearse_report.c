#include "cli/solve/rehearse_report.h"

#include "cli/report.h"
#include "judge/wording.h"

enum { DIGITS = 3 };
static const double LOOSE_LAG = 0.5; /* in cells */

static figure roughly(double value)
{
    return decimal_plain(value, DIGITS);
}

/* The first doubt that undermines a run that has finished, in a few words; or NULL. */
static const char *chief_doubt(const rehearsal *r)
{
    static const char *const in_brief[DOUBT_KINDS] = {
        [DOUBT_MISREAD] = "IB2d will misread a file",
        [DOUBT_RESTART] = "IB2d will start elsewhere",
        [DOUBT_GLOBALS] = "the routines lacked their globals",
        [DOUBT_AT_REST] = "nothing moved",
        [DOUBT_STEP_COUNT] = "it changes what a routine does",
        [DOUBT_ACCURACY] = "it is too long to follow the motion",
    };
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++)
        if (r->doubts.text[kind] && in_brief[kind])
            return in_brief[kind];
    return NULL;
}

static void write_verdict(const settings *s, deck *d, const rehearsal *r, output *out)
{
    const attempt *a = &r->run;
    const figure dt = decimal_plain(a->dt, FIGURE_DIGITS);
    const char *doubt = chief_doubt(r);
    if (a->end == ATTEMPT_CANCELLED)
        report_verdict(out, TONE_DOUBTFUL, "INTERRUPTED", "there is no verdict yet.");
    else if (r->fault)
        report_verdict(out, TONE_BAD, "BLOWS UP", "every step that was tried fails at t = %.4g.",
                       a->time);
    else if (a->end == ATTEMPT_BLEW_UP && settings_has(s, OPT_DT))
        report_verdict(out, TONE_BAD, "BLOWS UP", "your step, dt = %s, fails at t = %.4g of %g.",
                       dt.text, a->time, r->end_time);
    else if (isinf(r->suggested) && !settings_has(s, OPT_DT))
        report_verdict(out, TONE_BAD, "NO STEP FOUND",
                       "none down to %s finished with the margin of --safety.", dt.text);
    else if (doubt)
        report_verdict(out, TONE_DOUBTFUL, "DOUBTFUL", "dt = %s finishes, but %s.", dt.text, doubt);
    else if (isinf(r->suggested))
        report_verdict(out, TONE_DOUBTFUL, "FINISHES",
                       "your step, dt = %s, but without the margin of --safety.", dt.text);
    else
        report_verdict(out, TONE_GOOD, "FINISHES", "dt = %s runs %s, to t = %g.", dt.text,
                       r->end_time < d->duration ? "the first part" : "to the end", r->end_time);
    if (isfinite(a->lowest.critical.dt))
        output_line(out, "Lowest critical step %s  at t = %.4g",
                    decimal_figure(a->lowest.critical.dt, DIGITS).text, a->lowest.time);
    if (isfinite(r->suggested) && !settings_has(s, OPT_DT))
        output_line(out, "Suggested step       %s  (it finished, in %ld steps to t = %g)",
                    decimal_figure(a->dt, DIGITS).text, a->steps, r->end_time);
}

static const char *describe_fault(deck *d, const rehearsal *r)
{
    const attempt *a = &r->run;
    const problem *p = &d->level[0].problem;
    if (r->fault == FAULT_JUMP)
        return wording_format(d,
                              "a jump in the prescribed motion: %s moves by %.3g cells in one step "
                              "at t = %.4g; make it continuous",
                              routines_name(a->jump.jump_routine), a->jump.jump, a->jump_time);
    if (r->fault == FAULT_WRAP)
        return wording_format(d,
                              "IB2d's periodic wrap, which gives the element at %s an unphysical "
                              "force; keep its points together, and off the box's edge",
                              wording_place(d, a->onset.wrapped));
    if (p->viscosity > 0)
        return wording_format(d,
                              "a flow that the grid does not resolve, at a cell Reynolds number of "
                              "%.3g before the blow-up; refine the grid, or raise the viscosity",
                              p->density * a->onset.speed * p->grid.width[0] / p->viscosity);
    return "a flow that the grid does not resolve, as it has no viscosity";
}

static const char *describe_limit(deck *d, const rehearsal *r)
{
    const attempt *a = &r->run;
    const reading *lowest = &a->lowest.critical;
    const char *near = lowest->has_position
                           ? wording_format(d, ", near %s", wording_position(d, lowest->position))
                           : "";
    if (r->limited_by == LIMIT_START)
        return wording_format(
            d, " The start limits the step: IB2d skips the half step for the first %.15g steps.",
            d->simulator.skipped_half_steps);
    if (r->limited_by == LIMIT_ADVECTION)
        return wording_format(d, " Advection limits the step, to about %s at t = %.4g.",
                              roughly(a->fastest.advection).text, a->fastest.time);
    if (lowest->kind == LIMIT_CODE)
        return wording_format(d, " The routine %s sets the limit%s.", lowest->what, near);
    if (!lowest->what || !lowest->where.path)
        return "";
    const kind_words words =
        lowest->is_element ? wording_kind(lowest->element) : (kind_words){.subject = lowest->what};
    return wording_format(d, " The %s%s set%s the limit%s, at %s%s.",
                          lowest->kind == LIMIT_DIFFUSION ? "concentration's " : "", words.subject,
                          words.is_plural ? "" : "s",
                          lowest->kind == LIMIT_SLIP ? ", through the slip of the points" : "",
                          wording_place(d, lowest->where), near);
}

static void write_cause(deck *d, const rehearsal *r, output *out)
{
    const attempt *a = &r->run;
    const char *ratio =
        a->dt == d->dt
            ? "This is the deck's own step."
            : wording_format(d, "This is %s times the deck's own step, %s.",
                             roughly(a->dt / d->dt).text, decimal_plain(d->dt, FIGURE_DIGITS).text);
    const char *failure =
        r->is_concentration
            ? wording_format(d, " The concentration blows up, since its limit is %s.",
                             roughly(a->of_concentration.critical.concentration).text)
        : a->end == ATTEMPT_BLEW_UP ? wording_format(d, " It fails in step %ld, near %s.", a->steps,
                                                     wording_position(d, a->onset.place))
                                    : "";
    if (a->end == ATTEMPT_CANCELLED)
        report_doubt(out, d->input,
                     wording_format(d,
                                    "the run at dt = %g had reached t = %.4g of %g, in %ld steps",
                                    a->dt, a->time, r->end_time, a->steps));
    else if (r->fault)
        report_doubt(out, d->input,
                     wording_format(d,
                                    "the step is not the cause: every step from %s down to %s "
                                    "blows up at t = %.4g, near %s. The likely reason is %s",
                                    roughly(r->first_fault_dt).text, roughly(a->dt).text, a->time,
                                    wording_position(d, a->onset.place), describe_fault(d, r)));
    else
        report_paragraph(out, "%s%s%s", ratio, failure, describe_limit(d, r));
    if (!out->is_report && isinf(r->suggested) && r->runs > 1 && !r->fault &&
        a->end != ATTEMPT_CANCELLED)
        console_say(out->console, "no step down to %s finished with the margin of --safety",
                    roughly(a->dt).text);
}

static void write_remarks(deck *d, const rehearsal *r, output *out)
{
    const attempt *a = &r->run;
    if (r->old_advection_dt > 0)
        report_doubt(
            out, d->input,
            wording_format(d,
                           "only IB2d's advection from February 2024 on fails: with the old one, "
                           "dt = %s finishes. If your copy is older, give --ib2d-advection old",
                           roughly(r->old_advection_dt).text));
    if (r->end_time < d->duration)
        report_doubt(out, d->input,
                     wording_format(d, "this is only a part of the run: up to t = %g of %g",
                                    r->end_time, d->duration));
    if (!r->fault && a->end != ATTEMPT_CANCELLED && a->jump.jump > REHEARSAL_JUMP_CELLS)
        report_doubt(out, d->input,
                     wording_format(d,
                                    "%s makes a jump of %.3g cells at t = %.4g; a continuous "
                                    "motion may allow a longer step",
                                    routines_name(a->jump.jump_routine), a->jump.jump,
                                    a->jump_time));
    if (a->lag > LOOSE_LAG && a->end == ATTEMPT_FINISHED)
        report_paragraph(out,
                         "Targets and masses lag by up to %.2g cells; stiffen their tethers if "
                         "they are meant to hold.",
                         a->lag);
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++)
        if (r->doubts.text[kind])
            report_doubt(out, d->input, r->doubts.text[kind]);
}

static void write_details(const deck *d, const rehearsal *r, output *out)
{
    const attempt *a = &r->run;
    report_paragraph(out,
                     "This took %d run%s, with IB2d's %s advection, and with the half step %s at "
                     "the start. The largest Courant number was %.2g.",
                     r->runs, r->runs == 1 ? "" : "s",
                     deck_advection_names[d->simulator.advection == ADVECTION_IB2D_NEW],
                     d->simulator.skipped_half_steps > 0 ? "skipped" : "taken", a->courant);
    if (a->lag > 0)
        report_sentence(out, "Targets and masses lag by up to %.2g cells.", a->lag);
    if (isfinite(r->suggested) && r->failed_dt < attempt_least_limit(a))
        report_sentence(out, "A run at %s blew up, though that is within the limits.",
                        roughly(r->failed_dt).text);
    for (int i = 0; i < d->assumptions.count; i++)
        report_sentence(out, "%s.", d->assumptions.text[i]);
}

void rehearse_report(const settings *s, deck *d, const rehearsal *r, output *out)
{
    write_verdict(s, d, r, out);
    write_cause(d, r, out);
    write_remarks(d, r, out);
    report_actions(out, &r->actions);
    if (out->is_verbose)
        write_details(d, r, out);
}
