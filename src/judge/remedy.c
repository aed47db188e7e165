/* The load y = (dt/limit)² must come below 1. Without damping, slip or drag, and with symmetric
   forces, it is convex in the factor on any set of elements. A chord then gives a factor that is
   stable, and a tangent one that is not, often with no search at all. */
#include "judge/remedy.h"

#include "base/decimal.h"
#include "spectrum/root.h"

enum { DIGITS = 3, MAX_ROUNDS = 8 };
static const double TOLERANCE = 4e-3;   /* on each trial's step */
static const double WANTED_LOAD = 0.99; /* leaves room for that */
static const double SETTLED = 0.04;     /* of the factor */

/* Slip makes the load go as the factor squared. Anything steeper is another mode taking over. */
static const double STEEPEST_POWER = 3;

/* An outlier is this many times as stiff as all but a few of its kind, of which there are enough to
 * tell. */
static const double OUTLYING = 2;
enum { FEWEST_OF_A_KIND = 2 * REMEDY_MAX_OUTLIERS };

typedef struct {
    spectrum *theory;
    structure *body;
    const double *stiffness; /* as they were */
    double dt, load;
    bool is_convex;
} workshop;

/* The tangent is from the mode at that factor, and is the load that it has at 0. */
typedef struct {
    double factor, load, tangent;
} sample;

bool remedy_changes(const remedy *r, const element *e)
{
    if (r->is_penalty)
        return e->kind == ELEMENT_BODY || e->kind == ELEMENT_SURFACE;
    for (int i = 0; i < r->outliers; i++)
        if (r->outlier[i] == e)
            return true;
    return r->outliers == 0 && e->kind == r->kind;
}

/* Returns false if no force is left. */
static bool scale(const workshop *w, const remedy *r, double factor)
{
    for (int i = 0; i < w->body->element_count; i++)
        w->body->elements[i].stiffness =
            w->stiffness[i] * (remedy_changes(r, &w->body->elements[i]) ? factor : 1);
    return structure_has_force(w->body) || w->theory->top.problem->drag;
}

/* The changed elements' part of the latest mode's energy. */
static double share_of(const workshop *w, const remedy *r)
{
    double part = 0;
    double whole = 0;
    for (int i = 0; i < w->body->element_count; i++) {
        const double work = forces_element_work(w->theory->top.forces, i, w->theory->mode, NULL);
        whole += work;
        part += remedy_changes(r, &w->body->elements[i]) ? work : 0;
    }
    return part / whole;
}

static ibstab_status try_factor(const workshop *w, const remedy *r, double factor, sample *s,
                                ibstab_error *error)
{
    *s = (sample){.factor = factor};
    const ibstab_status status =
        scale(w, r, factor) ? spectrum_solve(w->theory, error) : IBSTAB_NO_LIMIT;
    if (status != IBSTAB_OK)
        return status == IBSTAB_NO_LIMIT ? IBSTAB_OK : status;
    s->load = square(w->dt / w->theory->limit.dt);
    s->tangent = s->load * (1 - share_of(w, r));
    return IBSTAB_OK;
}

static next_limit describe_next(const workshop *w, double load)
{
    if (load == 0)
        return (next_limit){.dt = HUGE_VAL};
    next_limit next = {.dt = w->theory->limit.dt, .what = "drag"};
    const element *e = w->theory->limit.term == COUPLED_DRAG ? NULL : blame_find(w->theory).element;
    if (e) {
        next.what = e->stiffness == 0 ? "damping" : force_laws[e->kind].name;
        next.where = (place){e->file, e->line};
    } else if (w->theory->coupled.cells > 0) {
        next.dragged_most =
            grid_position_at(&w->theory->limit.box, coupled_busiest_cell(&w->theory->coupled));
    }
    return next;
}

static double crossing(sample low, sample high)
{
    return low.factor +
           (high.factor - low.factor) * (WANTED_LOAD - low.load) / (high.load - low.load);
}

/* Where the load above that at 0 would cross, if it went as a power of the factor. */
static double power_crossing(double base, sample low, sample high)
{
    const double rise = (low.load - base) / (high.load - base);
    if (low.factor == 0 || !(rise > pow(low.factor / high.factor, STEEPEST_POWER)))
        return crossing(low, high);
    const double power = log(rise) / log(low.factor / high.factor);
    return high.factor * pow((WANTED_LOAD - base) / (high.load - base), 1 / power);
}

/* Without convexity only a factor that has been tried counts, so each try aims a little low. */
static ibstab_status close_in(const workshop *w, remedy *r, sample low, sample high,
                              ibstab_error *error)
{
    const double base = low.load;
    double stable = 0;
    for (int round = 0;; round++) {
        const double best = w->is_convex ? crossing((sample){.load = high.tangent}, high)
                                         : power_crossing(base, low, high);
        stable = w->is_convex ? crossing(low, high) : low.factor;
        if (stable > (1 - SETTLED) * best || round == MAX_ROUNDS)
            break;
        sample next;
        TRY(try_factor(w, r, (1 - SETTLED / 2) * best, &next, error));
        *(next.load <= WANTED_LOAD ? &low : &high) = next;
    }
    r->factor = stable > 0 ? decimal_round_down(stable, DIGITS) : 0;
    return IBSTAB_OK;
}

/* `share` is that of the changed elements in the mode that limits the step now. */
static ibstab_status try_change(const workshop *w, remedy *r, double share, ibstab_error *error)
{
    sample without;
    TRY(try_factor(w, r, 0, &without, error));
    r->next = describe_next(w, without.load);
    if (without.load >= WANTED_LOAD)
        return IBSTAB_OK;
    return close_in(w, r, without, (sample){1, w->load, w->load * (1 - share)}, error);
}

/* The stiffest of the blamed element's kind, if it is among them. */
static void find_outliers(const structure *body, const element *blamed, remedy *r)
{
    const element *top[REMEDY_MAX_OUTLIERS + 1] = {NULL};
    int count = 0;
    for (const element *e = body->elements; e < body->elements + body->element_count; e++) {
        count += e->kind == r->kind;
        const element *moving = e->kind == r->kind ? e : NULL;
        for (int i = 0; moving && i <= REMEDY_MAX_OUTLIERS; i++)
            if (!top[i] || moving->stiffness > top[i]->stiffness) {
                const element *displaced = top[i];
                top[i] = moving;
                moving = displaced;
            }
    }
    if (count < FEWEST_OF_A_KIND || !top[REMEDY_MAX_OUTLIERS])
        return;
    const double least = OUTLYING * top[REMEDY_MAX_OUTLIERS]->stiffness;
    for (int i = 0;
         blamed->stiffness > least && i < REMEDY_MAX_OUTLIERS && top[i]->stiffness > least; i++)
        r->outlier[r->outliers++] = top[i];
}

/* A kind can do no better than its tangent, which rules most of them out unseen. */
static ibstab_status search(const workshop *w, const blame *cause, remedy *best,
                            ibstab_error *error)
{
    remedy few = *best;
    find_outliers(w->body, cause->element, &few);
    if (few.outliers > 0)
        TRY(try_change(w, &few, share_of(w, &few), error));
    if (few.factor > 0) {
        *best = few;
        return IBSTAB_OK;
    }
    TRY(try_change(w, best, cause->share[best->kind], error));
    for (element_kind kind = 0; kind < ELEMENT_KINDS; kind++) {
        remedy other = {.is_sought = true, .kind = kind};
        if (kind != cause->element->kind &&
            w->load * (1 - cause->share[kind] * (1 - best->factor)) < WANTED_LOAD)
            TRY(try_change(w, &other, cause->share[kind], error));
        *best = other.factor > best->factor ? other : *best;
    }
    return IBSTAB_OK;
}

static ibstab_status open_workshop(workshop *w, spectrum *theory, problem *p, double dt,
                                   pool *memory, ibstab_error *error)
{
    structure *body = &p->structure;
    double *stiffness = POOL_ARRAY(memory, double, (size_t)body->element_count);
    if (!stiffness)
        return NO_MEMORY(error);
    for (int i = 0; i < body->element_count; i++)
        stiffness[i] = body->elements[i].stiffness;
    *w = (workshop){.theory = theory,
                    .body = body,
                    .stiffness = stiffness,
                    .dt = dt,
                    .load = square(dt / theory->limit.dt),
                    .is_convex = theory->top.traits.symmetric &&
                                 !root_needs_iteration(&theory->top) &&
                                 !problem_has_slip_or_drag(p)};
    theory->top.stream = (random_stream){0}; /* so that other questions do not change the answer */
    theory->options.accuracy = (search_accuracy){
        .step_error = TOLERANCE,
        .assurance = problem_has_slip_or_drag(p) ? ASSURANCE_ESTIMATE : ASSURANCE_USUAL};
    return IBSTAB_OK;
}

ibstab_status remedy_find(spectrum *theory, problem *p, const blame *cause, double dt,
                          remedy *found, ibstab_error *error)
{
    *found = (remedy){.is_sought = true, .next = {.dt = theory->limit.dt, .what = "drag"}};
    if (!cause->element)
        return IBSTAB_OK;
    found->kind = cause->element->kind;
    pool memory = {0};
    workshop w;
    TRY(open_workshop(&w, theory, p, dt, &memory, error));
    const ibstab_status status = search(&w, cause, found, error);
    scale(&w, found, 1);
    pool_release(&memory);
    if (status != IBSTAB_NOT_CONVERGED)
        return status;
    found->is_sought = false; /* the limit itself stands */
    return IBSTAB_OK;
}

/* Stiffens the tethers until the step is unstable, and then closes in from both sides. */
static ibstab_status stiffen(const workshop *w, remedy *r, double first, ibstab_error *error)
{
    static const double LEAP = 30;
    sample low = {1, w->load, 0};
    sample high;
    TRY(try_factor(w, r, first, &high, error));
    for (int round = 0; high.load <= WANTED_LOAD; round++) {
        if (round == 2 * MAX_ROUNDS)
            return IBSTAB_NOT_CONVERGED;
        low = high;
        TRY(try_factor(w, r, fmin(LEAP, 2 / low.load) * low.factor, &high, error));
    }
    return low.load < WANTED_LOAD ? close_in(w, r, low, high, error) : IBSTAB_OK;
}

ibstab_status remedy_find_penalty_scale(spectrum *theory, problem *p, double dt,
                                        double scale_of_all, double *found, ibstab_error *error)
{
    remedy r = {.is_penalty = true, .factor = 1};
    int counts[2] = {0}; /* of the other stiffnesses, and of the tethers' */
    for (const element *e = p->structure.elements;
         e < p->structure.elements + p->structure.element_count; e++)
        counts[remedy_changes(&r, e)] += e->stiffness > 0;
    *found = counts[true] > 0 && counts[false] == 0 ? scale_of_all : HUGE_VAL;
    if (counts[true] == 0 || counts[false] == 0)
        return IBSTAB_OK;
    pool memory = {0};
    workshop w;
    TRY(open_workshop(&w, theory, p, dt, &memory, error));
    const ibstab_status status = stiffen(&w, &r, 2 * scale_of_all, error);
    scale(&w, &r, 1);
    pool_release(&memory);
    *found = status == IBSTAB_OK ? fmax(r.factor, scale_of_all) : HUGE_VAL;
    return status == IBSTAB_NOT_CONVERGED ? IBSTAB_OK : status;
}

void remedy_join(remedy *r, const remedy *other)
{
    if (!r->is_sought) {
        *r = *other;
        return;
    }
    const bool is_alike = r->kind == other->kind && other->is_sought;
    r->factor = is_alike ? fmin(r->factor, other->factor) : 0;
    r->outliers = 0;
    r->next = other->next.dt < r->next.dt ? other->next : r->next;
}
