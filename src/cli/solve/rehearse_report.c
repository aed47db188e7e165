#include "cli/solve/rehearse_report.h"

#include <stdarg.h>
#include <stdio.h>

enum { DIGITS = 3 };
static const double LOOSE_LAG = 0.5; /* in cells */

static figure roughly(double value)
{
    return decimal_figure(value, DIGITS);
}

PRINTF_LIKE(2, 3) static void tell(output *out, const char *format, ...)
{
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (out->is_report)
        output_line(out, "%s", line);
    else
        console_say(out->console, "%s", line);
}

static void write_fault(const deck *d, const rehearsal *r, output *out)
{
    const attempt *a = &r->run;
    const problem *p = &d->level[0].problem;
    tell(out,
         "The step is not the cause: every step from %s down to %s blows up at t = %.4g, near %s",
         roughly(r->first_fault_dt).text, roughly(a->dt).text, a->time,
         vec_describe(a->onset.place, 2).text);
    if (r->fault == FAULT_JUMP)
        tell(out,
             "The likely reason is a jump in the prescribed motion: %s moves by %.3g cells in one "
             "step at t = %.4g; make it continuous",
             routines_name(a->jump.jump_routine), a->jump.jump, a->jump_time);
    else if (r->fault == FAULT_WRAP)
        tell(out,
             "The likely reason is IB2d's periodic wrap, which gives the element at %s:%d an "
             "unphysical force; keep its points "
             "together, and off the box's edge",
             a->onset.wrapped.path, a->onset.wrapped.line);
    else if (p->viscosity > 0)
        tell(out,
             "The likely reason is a flow that the grid does not resolve, at a cell Reynolds "
             "number of %.3g; refine the grid, or raise the viscosity",
             p->density * a->onset.speed * p->grid.width[0] / p->viscosity);
    else
        tell(out,
             "The likely reason is a flow that the grid does not resolve, as it has no viscosity");
}

static void write_outcome(const settings *s, const deck *d, const rehearsal *r, output *out)
{
    const attempt *a = &r->run;
    if (a->end == ATTEMPT_CANCELLED)
        tell(out, "Interrupted: the run at dt = %g had reached t = %.4g of %g, in %ld steps", a->dt,
             a->time, r->end_time, a->steps);
    else if (r->fault)
        write_fault(d, r, out);
    else if (settings_has(s, OPT_DT) && a->end == ATTEMPT_BLEW_UP && a->time == 0)
        output_line(out, "Your step %g BLOWS UP the concentration, whose limit is %s", a->dt,
                    roughly(limit_of_concentration(d, 0)).text);
    else if (settings_has(s, OPT_DT) && a->end == ATTEMPT_BLEW_UP)
        output_line(out, "Your step %g BLOWS UP at t = %.4g, in step %ld, near %s", a->dt, a->time,
                    a->steps, vec_describe(a->onset.place, 2).text);
    else if (settings_has(s, OPT_DT))
        output_line(out, "Your step %g finishes, in %ld steps%s", a->dt, a->steps,
                    isfinite(r->suggested) ? "" : ", but without the margin of --safety");
    else if (isfinite(r->suggested))
        output_line(out, "Suggested step       %s  (it finished, in %ld steps to t = %g)",
                    roughly(a->dt).text, a->steps, r->end_time);
    else
        tell(out, "No step down to %s finished with the margin of --safety", roughly(a->dt).text);
    if (r->end_time < d->duration)
        tell(out, "This is only a part of the run: up to t = %g of %g", r->end_time, d->duration);
}

static void write_lowest(const attempt *a, output *out)
{
    const reading *lowest = &a->lowest.critical;
    if (isinf(lowest->dt))
        return;
    output_line(out, "Lowest critical step %s  at t = %.4g", roughly(lowest->dt).text,
                a->lowest.time);
    const char *near = lowest->has_position ? ", near " : "";
    const vec_label position =
        lowest->has_position ? vec_describe(lowest->position, 2) : (vec_label){""};
    if (lowest->kind == LIMIT_CODE)
        output_line(out, "  set by the routine %s%s%s", lowest->what, near, position.text);
    else if (lowest->what)
        output_line(out, "  set by the %s at %s:%d%s%s%s", lowest->what, lowest->where.path,
                    lowest->where.line, lowest->kind == LIMIT_SLIP ? ", through slip" : "", near,
                    position.text);
}

static void write_limiter(const deck *d, const rehearsal *r, output *out)
{
    const attempt *a = &r->run;
    if (r->limited_by == LIMIT_ADVECTION)
        output_line(out, "Advection limits the step, to about %s at t = %.4g",
                    roughly(a->fastest.advection).text, a->fastest.time);
    if (r->limited_by == LIMIT_START)
        output_line(out,
                    "The start limits the step: IB2d skips the half step for the first %.15g steps",
                    d->simulator.skipped_half_steps);
    if (isfinite(r->suggested) && r->failed_dt < attempt_least_limit(a))
        output_line(out, "A run at %s blew up, though that is within those limits",
                    roughly(r->failed_dt).text);
    if (!r->fault && a->jump.jump > REHEARSAL_JUMP_CELLS)
        tell(out,
             "%s makes a jump of %.3g cells at t = %.4g; a continuous motion may allow a longer "
             "step",
             routines_name(a->jump.jump_routine), a->jump.jump, a->jump_time);
}

void rehearse_report(const settings *s, const deck *d, const rehearsal *r, output *out)
{
    const attempt *a = &r->run;
    write_outcome(s, d, r, out);
    write_lowest(a, out);
    if (!r->fault && a->end != ATTEMPT_CANCELLED)
        write_limiter(d, r, out);
    if (isfinite(a->courant))
        output_line(out, "Largest Courant number %.2g", a->courant);
    if (a->lag > 0)
        output_line(out, "Targets and masses lag by up to %.2g cells%s", a->lag,
                    a->lag > LOOSE_LAG && a->end == ATTEMPT_FINISHED
                        ? "; stiffen their tethers if they are meant to hold"
                        : "");
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++)
        if (d->doubts.text[kind])
            console_say(out->console, "warning: %s", d->doubts.text[kind]);
}
