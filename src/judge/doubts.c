#include "judge/doubts.h"

#include "base/decimal.h"
#include "deck/notes.h"
#include "spectrum/estimates.h"
#include "structure/wrap.h"

static const double DOUBTFUL_SLIP = 0.01; /* cells within the run */
enum { ESTIMATE_DIGITS = 3 };

const char *const doubt_names[DOUBT_KINDS] = {
    [DOUBT_CODE] = "code",
    [DOUBT_START] = "start",
    [DOUBT_ADVECTION] = "advection",
    [DOUBT_MASSES] = "masses",
    [DOUBT_COMPLEX] = "complex",
    [DOUBT_FIRST_STEP] = "first_step",
    [DOUBT_MISREAD] = "misread",
    [DOUBT_RESTART] = "restart",
    [DOUBT_WRAP] = "wrap",
    [DOUBT_TRACTION] = "traction",
    [DOUBT_NEGATIVE] = "negative",
    [DOUBT_SLIP] = "slip",
    [DOUBT_BORDERLINE] = "borderline",
    [DOUBT_LOWER_BOUND] = "lower_bound",
    [DOUBT_PRINT_DUMP] = "print_dump",
    [DOUBT_GLOBALS] = "globals",
    [DOUBT_AT_REST] = "at_rest",
    [DOUBT_STEP_COUNT] = "step_count",
    [DOUBT_ACCURACY] = "accuracy",
};

const char *const verdict_names[] = {
    [VERDICT_STABLE] = "stable", [VERDICT_DOUBTFUL] = "doubtful", [VERDICT_UNSTABLE] = "unstable"};

const char *doubts_list(deck *d, const deck_doubts *doubts)
{
    deck_notes words = {0};
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++)
        deck_note(&words, doubts->text[kind] ? doubt_names[kind] : NULL);
    return deck_join(d, &words, " ");
}

static figure roughly(double value)
{
    return decimal_plain(value, ESTIMATE_DIGITS);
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

static void doubt_code(deck *d, finding *f)
{
    if (d->left_out.count)
        deck_doubt(d, &f->doubts, DOUBT_CODE,
                   "the number leaves out %s, so the run may need a shorter step",
                   deck_join(d, &d->left_out, ", "));
}

static void doubt_start(deck *d, finding *f)
{
    const deck_simulator *simulator = &d->simulator;
    if (simulator->skipped_half_steps == 0)
        deck_doubt(d, &f->doubts, DOUBT_START,
                   "with %s the force is late, and only viscosity holds the structure, up to a "
                   "step of about %s; the midpoint rule with its predictor has no such limit",
                   simulator->late_force ? simulator->late_force : "a + b < 1",
                   roughly(f->step[LIMIT_START]).text);
    else
        deck_doubt(d, &f->doubts, DOUBT_START,
                   "IB2d skips the half step for the first %.15g steps, and without it the start "
                   "can blow up at a step above %s%s",
                   simulator->skipped_half_steps, roughly(f->step[LIMIT_START]).text,
                   simulator->skipping_line.path ? ""
                                                 : "; if your IB2d is repaired, or from before "
                                                   "February 2025, give --half-step taken");
}

static void doubt_estimates(deck *d, double dt, finding *f)
{
    if (dt >= f->step[LIMIT_START])
        doubt_start(d, f);
    if (dt >= f->step[LIMIT_MASSES])
        deck_doubt(d, &f->doubts, DOUBT_MASSES,
                   "IBAMR's masses grow at any step, and above %s the one at %s:%d gains a factor "
                   "of %g within the run; more mass or a softer tether would slow that",
                   roughly(f->step[LIMIT_MASSES]).text, f->lightest->file, f->lightest->line,
                   ESTIMATE_GAIN);
    if (dt >= f->step[LIMIT_ADVECTION] && d->simulator.cfl > 0 && d->simulator.aborts)
        deck_doubt(d, &f->doubts, DOUBT_ADVECTION,
                   "the speed %.3g %s makes IBAMR cut its step to %s, and abort unless "
                   "error_on_dt_change = FALSE",
                   f->speed, f->speed_source, roughly(f->step[LIMIT_ADVECTION]).text);
    if (dt >= f->step[LIMIT_ADVECTION] && d->simulator.cfl == 0)
        deck_doubt(d, &f->doubts, DOUBT_ADVECTION,
                   "at the speed %.3g, advection needs a step below %s", f->speed,
                   roughly(f->step[LIMIT_ADVECTION]).text);
}

/* In a frame, forces that a routine has brought into balance would seem to be out of it. */
static void doubt_first_step(deck *d, finding *f)
{
    if (f->first_step_cells > DOUBTFUL_FIRST_STEP_CELLS && !(d->is_moved && deck_has_routines(d)))
        deck_doubt(d, &f->doubts, DOUBT_FIRST_STEP,
                   "the initial forces throw a point %.3g cells in one step, which puts the linear "
                   "answer in doubt; balance them, or shorten the step",
                   f->first_step_cells);
}

static void doubt_negative(deck *d, finding *f)
{
    const element *e = f->negative.element;
    if (f->negative.ratio < NEGATIVE_DOUBTFUL_RATIO || !e)
        return;
    const structure *body = &d->level[f->negative_level].problem.structure;
    if (element_is_term(e))
        deck_doubt(d, &f->doubts, DOUBT_NEGATIVE,
                   "the %s stiffness at %s:%d pushes some shapes away from rest as hard as it "
                   "pulls others back, so the structure can buckle within a few steps; check its "
                   "sign, and whether the structure is compressed",
                   force_laws[e->kind].name, e->file, e->line);
    else
        deck_doubt(d, &f->doubts, DOUBT_NEGATIVE,
                   "compressed springs can buckle within a few steps: the one at %s:%d has the "
                   "rest length %.3g, but its ends are %.3g apart; check the rest lengths",
                   e->file, e->line, e->rest_length,
                   vec_length(wrap_separation(
                                  body, e->kind,
                                  vec_sub(body->position[e->node[1]], body->position[e->node[0]]))
                                  .d));
}

/* The critical step is not known well enough to say on which side of it the intended one lies. */
static void doubt_the_comparison(deck *d, finding *f)
{
    if (f->is_lower_bound && f->dt >= f->critical)
        deck_doubt(d, &f->doubts, DOUBT_LOWER_BOUND,
                   "with %s, the critical step is only a lower bound, so a step above it may or "
                   "may not be stable",
                   d->simulator.lower_bound ? d->simulator.lower_bound
                                            : "this much implicit viscosity near a side");
    if (f->dt < f->critical && f->dt >= f->critical * (1 - finding_error(f)))
        deck_doubt(d, &f->doubts, DOUBT_BORDERLINE,
                   "the step is within the error of the critical step, %.1g of it, so it may be on "
                   "either side",
                   finding_error(f));
}

void doubts_weigh(deck *d, double steps, finding *f)
{
    const double dt = finding_step(f);
    doubt_code(d, f);
    if (isfinite(dt))
        doubt_estimates(d, dt, f);
    doubt_first_step(d, f);
    doubt_negative(d, f);
    doubt_the_comparison(d, f);
    if (f->lacks_speed)
        deck_doubt(d, &f->doubts, DOUBT_ADVECTION,
                   "%s:%d drives the flow by a formula that could not be evaluated; give its "
                   "fastest velocity with --speed",
                   d->unread_side.path, d->unread_side.line);
    if (f->slip_speed * steps * dt > DOUBTFUL_SLIP)
        deck_doubt(d, &f->doubts, DOUBT_SLIP,
                   "the structure slips through the fluid under forces that are not in balance, so "
                   "it can shrink, and its limit then falls");
    if (f->flutter_rate * steps > log(ESTIMATE_GAIN))
        deck_doubt(d, &f->doubts, DOUBT_COMPLEX,
                   "the forces are not symmetric, and a complex pair of modes gains a factor of %g "
                   "in about %.0f steps; a shorter step or more viscosity slows that",
                   ESTIMATE_GAIN, ceil(log(ESTIMATE_GAIN) / f->flutter_rate));
    f->verdict = VERDICT_STABLE;
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++)
        if (f->doubts.text[kind])
            f->verdict = VERDICT_DOUBTFUL;
    if (f->repelling || (f->dt >= f->critical && !f->is_lower_bound))
        f->verdict = VERDICT_UNSTABLE;
    if (f->repelling)
        f->suggested = HUGE_VAL;
}
