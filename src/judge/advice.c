#include "judge/advice.h"

#include <ctype.h>
#include <string.h>

#include "base/escape.h"
#include "deck/notes.h"
#include "judge/doubts.h"
#include "judge/wording.h"

/* A trial needs only this accuracy, since the margin is far wider. */
static const double TRIAL_ERROR = 5e-3;
static const double AIM = 0.9;             /* below what a failed trial says would do */
static const double WORTH_REPAIRING = 1.2; /* the least gain in the step */
static const double FLUTTER_CUT = 0.25;    /* of the step, while a complex pair grows */
enum { MOST_TRIALS = 4, FILES_NAMED = 6 };

typedef struct {
    deck *deck;
    const question *question;
    const finding *given;
    finding fixed; /* with the deck's fixes made */
    bool has_fix;
    action_list *list;
} adviser;

static bool needs_fix(const adviser *ad, doubt_kind kind)
{
    return ad->deck->fix[kind].name && ad->given->doubts.text[kind];
}

static void apply_fixes(const adviser *ad, bool on)
{
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++) {
        const deck_fix *fix = &ad->deck->fix[kind];
        if (needs_fix(ad, kind) && fix->apply)
            fix->apply(fix->context, on);
        if (needs_fix(ad, kind))
            ad->deck->doubts.text[kind] = on ? NULL : ad->given->doubts.text[kind];
    }
}

/* Judges the deck again at dt, with its fixes made. */
static ibstab_status try_deck(const adviser *ad, double dt, bool is_repaired, bool wants_remedy,
                              finding *f, ibstab_error *error)
{
    deck *d = ad->deck;
    const double skipped = d->simulator.skipped_half_steps;
    question q = *ad->question;
    q.dt = dt;
    q.wants_remedy = wants_remedy;
    q.search.accuracy = (search_accuracy){.step_error = TRIAL_ERROR};
    d->simulator.skipped_half_steps = is_repaired ? 0 : skipped;
    apply_fixes(ad, true);
    const ibstab_status status = finding_make(d, &q, f, error);
    apply_fixes(ad, false);
    d->simulator.skipped_half_steps = skipped;
    return status;
}

const char *advice_repair(deck *d, action *a)
{
    const place found = d->simulator.skipping_line;
    const place where = found.path ? found : (place){"IBM_Driver.m", 0};
    action_add_edit(
        a, (edit){.kind = EDIT_REPLACE, .where = where, .name = "ctsave==1", .value = "cter==0"});
    return wording_format(d,
                          "Repair IB2d, which skips the half step at the start of every run: in "
                          "%s, change ctsave==1 to cter==0.",
                          wording_place(d, where));
}

const char *advice_set(deck *d, const deck_setting *setting, double value, action *a)
{
    const char *typed = value == floor(value) && value < 1e15 && setting == &d->frame_setting
                            ? wording_format(d, "%.0f", value)
                            : action_number(value, &d->memory);
    action_add_edit(
        a,
        (edit){.kind = EDIT_SET, .where = setting->where, .name = setting->name, .value = typed});
    return wording_format(d, "%s = %s (%s)", setting->name, typed,
                          wording_place(d, setting->where));
}

const char *advice_set_step(deck *d, double dt, bool keeps_frame_times, action *a)
{
    const deck_setting *step = &d->step_setting;
    a->dt = dt;
    if (dt == d->dt)
        return "keep the deck's step";
    const char *typed = action_number(dt, &d->memory);
    if (step->value == 0) {
        action_add_edit(a, (edit){.kind = step->name ? EDIT_ADD : EDIT_SET,
                                  .where = step->where,
                                  .name = step->name ? step->name : "dt",
                                  .value = typed});
        return step->name ? wording_format(d, "add %s = %s to the block at %s", step->name, typed,
                                           wording_place(d, step->where))
                          : wording_format(d, "set dt = %s", typed);
    }
    const char *words = advice_set(d, step, dt, a);
    const double frames = fmax(1, round(d->frame_setting.value * d->dt / dt));
    if (!keeps_frame_times || d->frame_setting.value < 1 || frames == d->frame_setting.value)
        return wording_format(d, "set %s", words);
    return wording_format(d, "set %s, and %s to keep the time between frames", words,
                          advice_set(d, &d->frame_setting, frames, a));
}

/* An action starts with the fixes and the repair, and settles the doubts that a limit raises. */
static action start_action(const adviser *ad, bool is_repaired)
{
    static const doubt_kind of_limits[] = {DOUBT_START, DOUBT_ADVECTION, DOUBT_MASSES,
                                           DOUBT_BORDERLINE, DOUBT_LOWER_BOUND};
    deck *d = ad->deck;
    action a = {.text = ""};
    for (size_t i = 0; i < COUNT_OF(of_limits); i++)
        a.settles[of_limits[i]] = ad->given->doubts.text[of_limits[i]];
    a.settles[DOUBT_ADVECTION] &= !ad->given->lacks_speed;
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++) {
        const deck_fix *fix = &d->fix[kind];
        if (!needs_fix(ad, kind))
            continue;
        action_add_edit(&a, (edit){.kind = fix->block ? EDIT_ADD : EDIT_SET,
                                   .where = fix->where,
                                   .name = fix->name,
                                   .value = fix->value});
        a.text = wording_format(d, "%s%s %s = %s%s%s (%s). ", a.text, fix->block ? "Add" : "Set",
                                fix->name, fix->value, fix->block ? " to " : "",
                                fix->block ? fix->block : "", wording_place(d, fix->where));
        a.settles[kind] = true;
    }
    if (is_repaired)
        a.text = wording_format(d, "%s%s ", a.text, advice_repair(d, &a));
    return a;
}

/* `clause` starts in lower case. */
static void finish_action(const adviser *ad, action a, const char *clause)
{
    a.text = *a.text ? wording_format(ad->deck, "%sThen %s.", a.text, clause)
                     : wording_format(ad->deck, "%c%s.", toupper((unsigned char)*clause),
                                      *clause ? clause + 1 : "");
    ad->list->item[ad->list->count++] = a;
}

static bool doubts_the_step(const finding *f)
{
    return f->doubts.text[DOUBT_FIRST_STEP] || f->doubts.text[DOUBT_COMPLEX];
}

static void claim_step_doubts(const adviser *ad, const finding *trial, action *a)
{
    a->settles[DOUBT_FIRST_STEP] =
        ad->given->doubts.text[DOUBT_FIRST_STEP] && !trial->doubts.text[DOUBT_FIRST_STEP];
    a->settles[DOUBT_COMPLEX] =
        ad->given->doubts.text[DOUBT_COMPLEX] && !trial->doubts.text[DOUBT_COMPLEX];
}

/* A simulator that cuts its own step for the flow needs no advice on that. */
static double margin_step(const adviser *ad, const finding *f, bool is_repaired)
{
    double least = f->critical;
    for (limit_kind kind = LIMIT_START; kind < LIMIT_KINDS; kind++)
        if (!(kind == LIMIT_START && is_repaired) &&
            !(kind == LIMIT_ADVECTION && deck_cuts_its_step(ad->deck)))
            least = fmin(least, f->step[kind]);
    return ad->question->safety * least;
}

/* The intended step if it has the margin. It is shortened further for a violent first step or a
   complex pair, unless a few trials do not settle those. */
static ibstab_status choose_step(const adviser *ad, bool is_repaired, action *a,
                                 ibstab_error *error)
{
    const double longest = margin_step(ad, &ad->fixed, is_repaired);
    double dt = a->dt =
        ad->given->dt > 0 && ad->given->dt <= longest ? ad->given->dt : action_round(longest);
    const bool may_flutter = !ad->fixed.is_symmetric && dt != ad->given->dt;
    for (int i = 0; i < MOST_TRIALS && (doubts_the_step(&ad->fixed) || may_flutter); i++) {
        finding trial = ad->fixed;
        if (dt != ad->given->dt)
            TRY(try_deck(ad, dt, true, false, &trial, error));
        if (!doubts_the_step(&trial)) {
            a->dt = dt;
            claim_step_doubts(ad, &trial, a);
            break;
        }
        const double for_first_step =
            AIM * pow(DOUBTFUL_FIRST_STEP_CELLS / trial.first_step_cells, i ? 1 : 0.5);
        dt =
            action_round(dt * (trial.doubts.text[DOUBT_FIRST_STEP] ? for_first_step : FLUTTER_CUT));
    }
    return IBSTAB_OK;
}

static ibstab_status offer_step(const adviser *ad, bool is_repaired, ibstab_error *error)
{
    deck *d = ad->deck;
    action a = start_action(ad, is_repaired);
    TRY(choose_step(ad, is_repaired, &a, error));
    const bool skips = d->simulator.skipped_half_steps > 0 && !is_repaired;
    if (a.dt == ad->given->dt && a.edits == 0)
        return IBSTAB_OK;
    const char *clause = a.dt == ad->given->dt && a.dt != d->dt
                             ? "keep your step"
                             : advice_set_step(d, a.dt, !skips, &a);
    const bool follows_repair =
        skips && ad->list->count > 0 && ad->list->item[0].edit[0].kind == EDIT_REPLACE;
    finish_action(
        ad, a, follows_repair ? wording_format(d, "leave IB2d as it is, and %s", clause) : clause);
    return IBSTAB_OK;
}

static bool has_one_kind(const deck *d)
{
    for (int i = 1; i < min_int(d->sources, DECK_MAX_SOURCES); i++)
        if (d->source[i].kind != d->source[0].kind)
            return false;
    return true;
}

double advice_largest_factor(const deck *d, const finding *f)
{
    return has_one_kind(d) && f->remedy.outliers == 0 ? f->stiffness_scale : f->remedy.factor;
}

/* If no one kind will do, a remedy stands for all of them. */
static bool softens(const remedy *r, const element *e)
{
    return r->factor == 0 || remedy_changes(r, e);
}

static void scale_stiffnesses(deck *d, const remedy *r, double factor, const double *original)
{
    for (int level = 0; level < d->levels; level++) {
        const structure *s = &d->level[level].problem.structure;
        for (element *e = s->elements; e < s->elements + s->element_count; e++, original++)
            e->stiffness = *original * (softens(r, e) ? factor : 1);
    }
}

static const double *copy_stiffnesses(deck *d)
{
    size_t count = 0;
    for (int level = 0; level < d->levels; level++)
        count += (size_t)d->level[level].problem.structure.element_count;
    double *copy = POOL_ARRAY(&d->memory, double, count);
    for (int level = 0, n = 0; copy && level < d->levels; level++)
        for (int i = 0; i < d->level[level].problem.structure.element_count; i++)
            copy[n++] = d->level[level].problem.structure.elements[i].stiffness;
    return copy;
}

/* Lowers the factor until a trial has the margin, or else sets it to 0. */
static ibstab_status try_softening(const adviser *ad, bool is_repaired, const remedy *r,
                                   double *factor, action *a, ibstab_error *error)
{
    const double *original = copy_stiffnesses(ad->deck);
    const double dt = ad->given->dt;
    if (!original)
        return NO_MEMORY(error);
    double best = 0;
    for (int i = 0; i < MOST_TRIALS; i++) {
        finding trial;
        *factor = action_round(*factor);
        scale_stiffnesses(ad->deck, r, *factor, original);
        const ibstab_status status = try_deck(ad, dt, is_repaired, false, &trial, error);
        scale_stiffnesses(ad->deck, r, 1, original);
        TRY(status);
        const double allowed = margin_step(ad, &trial, is_repaired);
        if (dt <= allowed * fmin(1 + TRIAL_ERROR, (1 - TRIAL_ERROR) / ad->question->safety)) {
            claim_step_doubts(ad, &trial, a);
            return IBSTAB_OK;
        }
        if (allowed < best * (1 + 2 * TRIAL_ERROR)) /* something else now sets the limit */
            break;
        best = allowed;
        *factor *= AIM * square(fmin(1, allowed / dt));
    }
    *factor = 0;
    return IBSTAB_OK;
}

static bool is_edited(const action *a, const deck_setting *setting)
{
    for (int i = 0; i < a->edits; i++)
        if (setting->name && a->edit[i].name == setting->name)
            return true;
    return false;
}

/* One line for each outlier in the source's file, or else the whole file. */
static void multiply_file(deck *d, const stiffness_source *source, const remedy *r, double factor,
                          action *a, deck_notes *places)
{
    edit change = {EDIT_MULTIPLY, source->setting.where, force_laws[source->kind].name,
                   source->column, action_number(factor, &d->memory)};
    for (int i = 0; i < max_int(r->outliers, 1); i++) {
        change.where.line = r->outliers ? r->outlier[i]->line : 0;
        if ((r->outliers == 0 || strcmp(r->outlier[i]->file, change.where.path) == 0) &&
            action_add_edit(a, change))
            deck_note(places, places->count < FILES_NAMED + r->outliers
                                  ? wording_format(d, "column %d of %s", change.column,
                                                   wording_place(d, change.where))
                                  : "the others like them");
    }
}

static bool is_rescaled(const deck *d)
{
    for (int kind = 0; kind < DECK_SCALED_KINDS; kind++)
        if (d->scale[kind] != 1)
            return true;
    return false;
}

/* The options' own scaling is not in the files, so the edits include it. */
static const char *describe_softening(deck *d, const remedy *r, double factor, action *a)
{
    deck_notes clauses = {0};
    deck_notes places = {0};
    const bool is_one_factor = r->factor == 0 && !has_one_kind(d) && !is_rescaled(d);
    for (element_kind kind = 0; kind < (element_kind)DECK_SCALED_KINDS; kind++) {
        const double whole = d->scale[kind] == 1 ? factor : action_round(factor * d->scale[kind]);
        for (const stiffness_source *s = d->source; s < d->source + d->sources; s++) {
            if (s->kind != kind || (r->factor > 0 && kind != r->kind) || is_edited(a, &s->setting))
                continue;
            if (s->setting.name)
                deck_note(&clauses,
                          wording_format(d, "set %s",
                                         advice_set(d, &s->setting,
                                                    action_round(whole * s->setting.value), a)));
            else
                multiply_file(d, s, r, whole, a, &places);
        }
        if (places.count == 0 || (is_one_factor && kind + 1 < (element_kind)DECK_SCALED_KINDS))
            continue;
        const char *what = is_one_factor ? "every stiffness"
                           : r->outliers ? "the stiffness"
                                         : wording_kind(kind).stiffness;
        deck_note(&clauses,
                  wording_format(d, "multiply %s by %s (%s)", what,
                                 action_number(whole, &d->memory), deck_join(d, &places, ", ")));
        places.count = 0;
    }
    return deck_join(d, &clauses, ", and ");
}

static ibstab_status offer_softening(const adviser *ad, bool is_repaired, ibstab_error *error)
{
    deck *d = ad->deck;
    const finding *f = &ad->fixed;
    if (!f->remedy.is_sought || d->sources > DECK_MAX_SOURCES ||
        (f->remedy.outliers > 0 && d->scale[f->remedy.kind] != 1))
        return IBSTAB_OK;
    const double margin = square(ad->question->safety);
    remedy r = f->remedy;
    double factor = r.factor > 0 && r.next.dt * ad->question->safety > f->dt
                        ? margin * advice_largest_factor(d, f)
                        : 0;
    action a = start_action(ad, false);
    if (is_positive(factor))
        TRY(try_softening(ad, is_repaired, &r, &factor, &a, error));
    if (factor == 0 && is_positive(f->stiffness_scale)) {
        r = (remedy){0};
        factor = margin * f->stiffness_scale;
        TRY(try_softening(ad, is_repaired, &r, &factor, &a, error));
    }
    if (!is_positive(factor))
        return IBSTAB_OK;
    if (is_repaired) {
        advice_repair(d, &a);
        a.text = wording_format(d, "%sRepair IB2d in the same way. ", a.text);
    }
    a.dt = f->dt;
    const char *softening = describe_softening(d, &r, factor, &a);
    if (a.edits < ACTION_MAX_EDITS)
        finish_action(ad, a, wording_format(d, "keep your step, and %s", softening));
    return IBSTAB_OK;
}

const char *advice_rehearsal_command(deck *d)
{
    const bool is_folder = *d->folder && strcmp(deck_short_path(d, d->input), "input2d") == 0;
    const char *path =
        is_folder ? wording_format(d, "%.*s", max_int(1, (int)strlen(d->folder) - 1), d->folder)
                  : d->input;
    const char *word =
        escape_shell(*path == '-' ? wording_format(d, "./%s", path) : path, &d->memory);
    return wording_format(d, "ibstab-solve rehearse deck %s%s", word ? word : "",
                          deck_has_routines(d) ? " --run-code" : "");
}

static void offer_rehearsal(const adviser *ad)
{
    deck *d = ad->deck;
    const bool has_routines = deck_has_routines(d);
    ad->list->item[ad->list->count++] = (action){
        .text = has_routines ? wording_format(d,
                                              "This is the limit at the start, without the deck's "
                                              "own routines (%s). To check the whole run:",
                                              deck_join(d, &d->left_out, ", "))
                             : "This is the limit at the start. To check the whole run:",
        .command = wording_format(d, "%s%s", advice_rehearsal_command(d),
                                  d->duration > 0 ? "" : " --end-time 1")};
}

static ibstab_status offer_changes(adviser *ad, ibstab_error *error)
{
    const finding *f = ad->given;
    bool changes_limit = false;
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++) {
        ad->has_fix |= needs_fix(ad, kind);
        changes_limit |= needs_fix(ad, kind) && ad->deck->fix[kind].apply;
    }
    if (changes_limit)
        TRY(try_deck(ad, f->dt, false, true, &ad->fixed, error));
    const bool is_content =
        f->dt > 0 ? f->dt <= margin_step(ad, &ad->fixed, false) : !ad->deck->step_setting.name;
    if (is_content && !ad->has_fix && !doubts_the_step(f))
        return IBSTAB_OK;
    const double as_it_is = margin_step(ad, &ad->fixed, false);
    const bool should_repair = ad->deck->simulator.skipped_half_steps > 0 && !is_content &&
                               margin_step(ad, &ad->fixed, true) > WORTH_REPAIRING * as_it_is;
    TRY(offer_step(ad, should_repair, error));
    TRY(offer_softening(ad, should_repair, error));
    return should_repair ? offer_step(ad, false, error) : IBSTAB_OK;
}

/* A trial that fails costs only its action, since the finding itself stands. */
ibstab_status advice_make(deck *d, const question *q, const finding *f, action_list *list,
                          ibstab_error *error)
{
    adviser ad = {.deck = d, .question = q, .given = f, .fixed = *f, .list = list};
    list->count = 0;
    if (f->repelling)
        return IBSTAB_OK;
    if (offer_changes(&ad, NULL) == IBSTAB_NO_MEMORY)
        return NO_MEMORY(error);
    if (d->simulator.can_be_rehearsed && d->unsupported_flags.count == 0)
        offer_rehearsal(&ad);
    return d->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}
