#include "judge/doubts.h"

#include "base/decimal.h"
#include "deck/notes.h"
#include "spectrum/estimates.h"

static const double DOUBTFUL_CELLS = 0.5; /* of the first step */
enum { ESTIMATE_DIGITS = 3, SHORTER_START = 10 };

const char *const doubt_names[DOUBT_KINDS] = {
    [DOUBT_CODE] = "code",         [DOUBT_START] = "start",     [DOUBT_ADVECTION] = "advection",
    [DOUBT_MASSES] = "masses",     [DOUBT_COMPLEX] = "complex", [DOUBT_FIRST_STEP] = "first_step",
    [DOUBT_MISREAD] = "misread",   [DOUBT_RESTART] = "restart", [DOUBT_WRAP] = "wrap",
    [DOUBT_TRACTION] = "traction",
};

const char *const verdict_names[] = {
    [VERDICT_STABLE] = "stable", [VERDICT_DOUBTFUL] = "doubtful", [VERDICT_UNSTABLE] = "unstable"};

static figure roughly(double value)
{
    return decimal_figure(value, ESTIMATE_DIGITS);
}

void doubts_note_wrap(deck *d, int level, int wrapped, finding *f)
{
    if (wrapped < 0)
        return;
    const element *e = &d->level[level].problem.structure.elements[wrapped];
    deck_doubt(d, &f->doubts, DOUBT_WRAP,
               "%s:%d: IB2d's periodic wrap gives this %s an unphysical force, which the answer "
               "follows; keep its points together, and off the box's edge",
               e->file, e->line, force_laws[e->kind].name);
}

ibstab_status doubts_advise_on_start(deck *d, spectrum *theory, double safety, finding *f,
                                     ibstab_error *error)
{
    const double repaired = safety * fmin(f->critical, f->step[LIMIT_ADVECTION]);
    const double dump = floor((d->ib2d.skipped_half_steps - 1) / SHORTER_START);
    double shorter = HUGE_VAL;
    if (dump >= 1)
        TRY(estimate_stale_start(theory, dump + 1, &shorter, error));
    const place where = d->ib2d.skipping_line;
    const char *test = where.path ? pool_format(&d->memory, "%s:%d", where.path, where.line)
                                  : "IBM_Driver.m, which was not found and is assumed to have it";
    f->start_advice = pool_format(
        &d->memory,
        "IB2d skips the half step for the first %.15g steps. With print_dump = %.15g the "
        "suggestion would be %s, and %s with cter==0 in place of ctsave==1 in %s",
        d->ib2d.skipped_half_steps, dump, roughly(fmin(safety * shorter, repaired)).text,
        roughly(repaired).text, test ? test : "");
    return IBSTAB_OK;
}

static void doubt_code(deck *d, finding *f)
{
    if (d->left_out.count)
        deck_doubt(d, &f->doubts, DOUBT_CODE,
                   "the number leaves out %s, so the run may need a shorter step",
                   deck_join(d, &d->left_out, ", "));
}

static void doubt_estimates(deck *d, double dt, finding *f)
{
    if (dt >= f->step[LIMIT_START] && d->ibamr.force_lag > 0)
        deck_doubt(
            d, &f->doubts, DOUBT_START,
            "%s leaves only viscosity to hold the structure, up to a step of about %s; take the "
            "suggested step, or the midpoint rule with its predictor",
            d->ibamr.force_lag > 1 ? "forward Euler" : "a scheme without the predictor",
            roughly(f->step[LIMIT_START]).text);
    if (dt >= f->step[LIMIT_MASSES])
        deck_doubt(
            d, &f->doubts, DOUBT_MASSES,
            "IBAMR's masses grow at any step, and above %s the one at %s:%d gains a factor of %g "
            "within the run; take the suggested step, or give it more mass or a softer tie",
            roughly(f->step[LIMIT_MASSES]).text, f->lightest->file, f->lightest->line,
            ESTIMATE_GAIN);
    if (dt >= f->step[LIMIT_ADVECTION] && d->ibamr.cfl > 0 && d->ibamr.aborts)
        deck_doubt(
            d, &f->doubts, DOUBT_ADVECTION,
            "the speed %.3g %s makes IBAMR cut its step to %s, and abort; take the suggested "
            "step, or set error_on_dt_change = FALSE",
            f->speed, f->speed_source, roughly(f->step[LIMIT_ADVECTION]).text);
    if (dt >= f->step[LIMIT_START])
        deck_doubt(d, &f->doubts, DOUBT_START,
                   "without the half step, the start can blow up above %s; take the suggested step",
                   roughly(f->step[LIMIT_START]).text);
    if (dt >= f->step[LIMIT_ADVECTION] && d->ibamr.cfl == 0)
        deck_doubt(d, &f->doubts, DOUBT_ADVECTION,
                   "at the speed %.3g, advection needs a step below %s; take the suggested step",
                   f->speed, roughly(f->step[LIMIT_ADVECTION]).text);
}

/* In a frame, forces that a routine has brought into balance would seem to be out of it. */
static void doubt_first_step(deck *d, finding *f)
{
    if (f->first_step_cells > DOUBTFUL_CELLS && !(d->is_moved && deck_has_routines(d)))
        deck_doubt(d, &f->doubts, DOUBT_FIRST_STEP,
                   "the initial forces throw a point %.3g cells in one step, which puts the linear "
                   "answer in doubt; balance them, or shorten the step",
                   f->first_step_cells);
}

void doubts_weigh(deck *d, double steps, finding *f)
{
    const double dt = finding_step(f);
    doubt_code(d, f);
    if (isfinite(dt))
        doubt_estimates(d, dt, f);
    doubt_first_step(d, f);
    if (f->flutter_rate * steps > log(ESTIMATE_GAIN))
        deck_doubt(d, &f->doubts, DOUBT_COMPLEX,
                   "the forces are not symmetric, and a complex pair of modes gains a factor of %g "
                   "in about %.0f steps; shorten the step, or change the beams or damped springs",
                   ESTIMATE_GAIN, ceil(log(ESTIMATE_GAIN) / f->flutter_rate));
    f->verdict = VERDICT_STABLE;
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++)
        if (f->doubts.text[kind])
            f->verdict = VERDICT_DOUBTFUL;
    if (f->repelling || f->dt >= f->critical)
        f->verdict = VERDICT_UNSTABLE;
    if (f->repelling)
        f->suggested = HUGE_VAL;
}
