#include "cli/predict/deck_report.h"

#include <string.h>

#include "cli/report.h"
#include "deck/notes.h"
#include "judge/advice.h"
#include "judge/columns.h"
#include "judge/wording.h"

enum { ESTIMATE_DIGITS = 3 };

/* Each follows "but", in the first line. */
static const char *const doubt_in_brief[DOUBT_KINDS] = {
    [DOUBT_CODE] = "some forces are left out",
    [DOUBT_START] = "the force is late",
    [DOUBT_ADVECTION] = "the flow may be too fast",
    [DOUBT_MASSES] = "the masses grow",
    [DOUBT_COMPLEX] = "an oscillation can grow",
    [DOUBT_FIRST_STEP] = "the first step is violent",
    [DOUBT_MISREAD] = "a file will be misread",
    [DOUBT_RESTART] = "the run starts elsewhere",
    [DOUBT_WRAP] = "IB2d's wrap spoils a force",
    [DOUBT_TRACTION] = "an open side is too near",
    [DOUBT_NEGATIVE] = "the structure can buckle",
    [DOUBT_SLIP] = "the structure leaks",
    [DOUBT_BORDERLINE] = "too close to call",
};

/* Routines are no cause for alarm where a rehearsal can include them. */
static bool is_left_to_rehearsal(const deck *d, doubt_kind kind)
{
    return kind == DOUBT_CODE && d->simulator.can_be_rehearsed && d->unsupported_flags.count == 0;
}

/* The doubt that is the most cause for alarm, or DOUBT_KINDS. */
static doubt_kind chief_doubt(const deck *d, const finding *f)
{
    for (doubt_kind kind = DOUBT_KINDS - 1; kind > DOUBT_CODE; kind--)
        if (f->doubts.text[kind])
            return kind;
    return f->doubts.text[DOUBT_CODE] && !is_left_to_rehearsal(d, DOUBT_CODE) ? DOUBT_CODE
                                                                              : DOUBT_KINDS;
}

/* "your step, dt = 1e-4 (input2d:8),", with the place only if the first line has room for it */
static const char *describe_step(const settings *s, deck *d, const finding *f)
{
    enum { ROOM = 32 };
    const bool is_from_file = !settings_has(s, OPT_DT) && f->dt == d->step_setting.value;
    if (f->dt == 0)
        return "the suggested step";
    const char *value = wording_format(d, "%s = %s", is_from_file ? d->step_setting.name : "dt",
                                       decimal_plain(f->dt, FIGURE_DIGITS).text);
    const char *placed =
        is_from_file ? wording_format(d, "%s (%s)", value, wording_place(d, d->step_setting.where))
                     : value;
    return wording_format(d, "your step, %s,", strlen(placed) <= ROOM ? placed : value);
}

static void write_verdict(const settings *s, deck *d, const finding *f, output *out)
{
    const figure dt = decimal_plain(
        f->dt > 0 ? f->dt : decimal_round_down(f->suggested, ESTIMATE_DIGITS), ESTIMATE_DIGITS);
    const report_phrase comparison = report_comparison(finding_step(f), f->critical);
    const doubt_kind doubt = chief_doubt(d, f);
    const bool is_ib2d_fault = doubt == DOUBT_START && d->simulator.skipped_half_steps > 0;
    if (f->verdict == VERDICT_UNSTABLE)
        report_verdict(out, TONE_BAD, "UNSTABLE", "%s %s.", describe_step(s, d, f),
                       comparison.text);
    else if (doubt == DOUBT_LOWER_BOUND)
        report_verdict(out, TONE_DOUBTFUL, "DOUBTFUL",
                       "dt = %s is over the limit, but that is only a lower bound.", dt.text);
    else if (doubt < DOUBT_KINDS)
        report_verdict(out, TONE_DOUBTFUL, "DOUBTFUL", "dt = %s is under the limit, but %s.",
                       dt.text, is_ib2d_fault ? "IB2d's start can blow up" : doubt_in_brief[doubt]);
    else if (f->verdict == VERDICT_DOUBTFUL)
        report_verdict(out, TONE_GOOD, "FINE AT THE START", "dt = %s %s; rehearse to be sure.",
                       dt.text, comparison.text);
    else if (f->dt > f->suggested && f->suggested_by == f->limited_by)
        report_verdict(out, TONE_DOUBTFUL, "STABLE", "dt = %s %s, which leaves little margin.",
                       dt.text, comparison.text);
    else
        report_verdict(out, TONE_GOOD, "STABLE", "%s %s.", describe_step(s, d, f), comparison.text);
}

/* With the digits that hold, and no more. */
static void write_steps(const settings *s, const finding *f, output *out)
{
    const double error = fmax(finding_error(f), settings_real(s, OPT_STEP_TOLERANCE));
    const int digits = (int)fmax(1, fmin(FIGURE_DIGITS, floor(-log10(error) + 0.5)));
    const int suggested_digits = min_int(digits, ESTIMATE_DIGITS);
    output_line(out, "Critical time step   %s%s", decimal_figure(f->critical, digits).text,
                f->is_lower_bound ? "  (a lower bound)" : "");
    output_line(
        out, "Suggested step       %s",
        decimal_figure(decimal_round_down(f->suggested, suggested_digits), suggested_digits).text);
}

static const char *describe_elements(deck *d, const finding *f, const finding_cause *cause)
{
    const element *e = f->blame.element;
    const kind_words words = wording_kind(e->kind);
    const char *subject =
        cause->region ? wording_format(d, "%s of the part \"%s\"", words.subject, cause->region)
                      : words.subject;
    const char *position = wording_position(d, cause->position);
    const char *spot = element_is_term(e)
                           ? wording_format(d, "%s %d of %s", cause->region ? "node" : "vertex",
                                            cause->vertex, deck_short_path(d, cause->part->file))
                           : wording_place(d, cause->where);
    const char *slip = f->limited_by == LIMIT_SLIP ? ", through the slip of the points" : "";
    if (f->verdict != VERDICT_UNSTABLE)
        return wording_format(d, "The %s set%s the limit%s, at %s, near %s.", subject,
                              words.is_plural ? "" : "s", slip, spot, position);
    if (f->stiffness_scale == 0 && f->limited_by == LIMIT_FORCES)
        return wording_format(d,
                              "The damping is too strong for this step, whatever the stiffness. "
                              "The trouble starts in the %s, at %s, near %s.",
                              subject, spot, position);
    return wording_format(d,
                          "The %s %s too stiff for this step%s. The trouble starts at %s, near %s.",
                          subject, words.is_plural ? "are" : "is", slip, spot, position);
}

static const char *describe_cause(deck *d, const finding *f)
{
    const finding_cause cause = columns_cause(d, f);
    if (cause.part)
        return describe_elements(d, f, &cause);
    if (f->limited_by == LIMIT_VISCOSITY)
        return "Explicit viscosity sets the limit, before the structure does.";
    if (f->limited_by == LIMIT_DIFFUSION)
        return wording_format(d, "The concentration's %s sets the limit (%s).", cause.what,
                              wording_place(d, cause.where));
    if (cause.where.path)
        return wording_format(d, "The %s sets the limit, at %s, near %s.", cause.what,
                              wording_place(d, cause.where), wording_position(d, cause.position));
    return "";
}

/* "KAPPA must be below 1.35e5", for each key that the remedy would scale. */
static const char *list_keys(deck *d, const remedy *r, double factor, const char *verb)
{
    deck_notes list = {0};
    for (const stiffness_source *s = d->source;
         s < d->source + min_int(d->sources, DECK_MAX_SOURCES); s++) {
        const double value = factor * d->scale[s->kind] * s->setting.value;
        if (s->setting.name && is_positive(value) && remedy_changes(r, &(element){.kind = s->kind}))
            deck_note(&list,
                      wording_format(
                          d, "%s %s %s", s->setting.name, verb,
                          decimal_plain(decimal_round_down(value, ESTIMATE_DIGITS), ESTIMATE_DIGITS)
                              .text));
    }
    return deck_join(d, &list, ", and ");
}

static const char *describe_room(deck *d, const finding *f)
{
    const char *keys = "";
    if (f->verdict == VERDICT_UNSTABLE && f->remedy.factor > 0)
        keys = list_keys(d, &f->remedy, advice_largest_factor(d, f), "must be below");
    else if (f->dt > 0 && f->verdict == VERDICT_STABLE)
        keys = list_keys(d, &(remedy){.is_penalty = true}, f->penalty_scale, "could rise to");
    if (*keys)
        return wording_format(d, " At this step, %s.", keys);
    if (f->verdict != VERDICT_STABLE || f->suggested_by != f->limited_by || f->dt > f->suggested ||
        !is_positive(f->stiffness_scale))
        return "";
    return wording_format(d, " At this step, the structure could be up to %s times as stiff.",
                          decimal_plain(action_round(f->stiffness_scale), ESTIMATE_DIGITS).text);
}

static void write_cause(const settings *s, deck *d, const finding *f, output *out)
{
    const char *scheme = "";
    if (!d->simulator.states_scheme) {
        const scheme_choice choice = settings_scheme(s);
        scheme = wording_format(d,
                                scheme_is_chosen(&choice)
                                    ? " This is for %s."
                                    : " This assumes %s; --scheme chooses another.",
                                scheme_describe(&deck_finest(d)->scheme).text);
    }
    const bool has_compared =
        chief_doubt(d, f) == DOUBT_KINDS || f->verdict == VERDICT_UNSTABLE || f->dt == 0;
    report_paragraph(out, "%s%s%s%s",
                     has_compared ? ""
                                  : wording_format(d, "Your step %s. ",
                                                   report_comparison(f->dt, f->critical).text),
                     describe_cause(d, f), describe_room(d, f), scheme);
    if (f->verdict == VERDICT_UNSTABLE && deck_cuts_its_step(d))
        report_paragraph(out,
                         "IBAMR will not abort. As the structure shakes, it cuts its step to keep "
                         "the Courant number at cfl = %g, so cfl now sets the cost of the run. "
                         "Below the limit it cuts the step only while the flow is really fast%s.",
                         d->simulator.cfl,
                         f->suggested_by == LIMIT_ADVECTION
                             ? ", which is what the shorter, suggested step allows for"
                             : "");
    else if (f->dt > f->suggested && f->suggested_by == LIMIT_ADVECTION && deck_cuts_its_step(d))
        report_paragraph(out,
                         "At the speed %.3g %s, IBAMR cuts its step to about %s and carries on, so "
                         "cfl = %g sets the cost of the run.",
                         f->speed, f->speed_source,
                         decimal_plain(f->step[LIMIT_ADVECTION], ESTIMATE_DIGITS).text,
                         d->simulator.cfl);
    else if (f->dt > f->suggested && f->suggested_by != f->limited_by &&
             f->dt < finding_least_limit(f))
        report_sentence(out, "The estimate for the %s, about %s, leaves your step little margin.",
                        limit_names[f->suggested_by],
                        decimal_plain(finding_least_limit(f), ESTIMATE_DIGITS).text);
    else if (f->dt == 0 && f->suggested_by != f->limited_by)
        report_sentence(out, "The suggested step follows the estimate for the %s, about %s.",
                        limit_names[f->suggested_by],
                        decimal_plain(finding_least_limit(f), ESTIMATE_DIGITS).text);
}

static void write_repulsion(deck *d, const element *e, output *out)
{
    const char *words = wording_format(d,
                                       "the %s at %s:%d has the negative stiffness %g, which the "
                                       "other elements do not outweigh; make it positive",
                                       force_laws[e->kind].name, e->file, e->line, e->stiffness);
    report_verdict(out, TONE_BAD, "UNSTABLE", "no step is stable, since a stiffness is negative.");
    report_doubt(out, "no step is stable", words);
}

/* Once the step is unstable, a doubt about that very step adds nothing that the actions do not. */
static bool is_worth_reading(const deck *d, const finding *f, doubt_kind kind)
{
    const bool is_about_step = kind == DOUBT_START || kind == DOUBT_FIRST_STEP;
    return !is_left_to_rehearsal(d, kind) &&
           !(f->verdict == VERDICT_UNSTABLE && is_about_step && d->simulator.can_be_rehearsed);
}

void deck_report(const settings *s, deck *d, const finding *f, const action_list *actions,
                 output *out)
{
    if (f->repelling) {
        write_repulsion(d, f->repelling, out);
        return;
    }
    write_verdict(s, d, f, out);
    write_steps(s, f, out);
    write_cause(s, d, f, out);
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++)
        if (f->doubts.text[kind] &&
            (!out->is_report || out->is_verbose || is_worth_reading(d, f, kind)))
            report_doubt(out, d->input, f->doubts.text[kind]);
    report_actions(out, actions);
    if (d->unsupported_flags.count > 0)
        report_paragraph(out,
                         "This is the limit at the start. A rehearsal cannot include %s; to follow "
                         "the limit, give a run's frames to --positions.",
                         deck_join(d, &d->unsupported_flags, ", "));
    else if (!d->simulator.can_be_rehearsed)
        report_paragraph(out, "This is the limit at %s, and no guarantee for the whole run.",
                         d->is_moved ? "these positions" : "the start");
    if (out->is_verbose)
        deck_report_details(s, d, f, out);
}
