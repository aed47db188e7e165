#include "api/callbacks.h"

#include <float.h>
#include <string.h>

#include "base/random.h"

/* A difference is as good as exact at the first of these relative errors, and useless at the
 * second. */
static const double CLEAN = 1e-6;
static const double USELESS = 1e-2;

/* Otherwise these multiples of the first step are tried too. Longer ones suit a force in single
   precision or from an inner iteration, and shorter ones a law with a short range. */
static const double OTHER_STEPS[] = {8, 1.0 / 8, 64, 1.0 / 64, 512, 1.0 / 512};

/* One direction shows the error of differencing only roughly. */
static const double NOISE_MARGIN = 4;
static const double ROUND_OFF = 1e-13;

/* A kink counts from this share of the stiffness on. It is sought at two distances. */
static const double SLIGHTEST_KINK = 1e-3;
static const double FARTHER = 8;
enum { KINK_DIRECTIONS = 4 };

static void check(callbacks *c, const char *which, int code, const double *values)
{
    if (code != 0)
        error_set(&c->failure, IBSTAB_CALLBACK_FAILED,
                  "the callback for the %s failed, with the code %d", which, code);
    for (size_t i = 0; i < c->count && !c->failure.status; i++)
        if (!isfinite(values[i]))
            error_set(&c->failure, IBSTAB_CALLBACK_FAILED,
                      "the callback for the %s gave a NaN or an infinity at point %zu", which,
                      i / (size_t)c->dim);
}

static void force_at(callbacks *c, double distance, double *force)
{
    for (size_t i = 0; i < c->count; i++) {
        c->moved[i] = c->position[i] + distance * c->direction[i];
        force[i] = 0;
    }
    if (!c->failure.status)
        check(c, "force", c->force(c->elastic_context, c->moved, force), force);
}

/* c->result = (∂F/∂X)·direction ≈ (F(X + ε·direction) − F(X − ε·direction))/2ε, or
 * (∂F/∂U)·direction */
static void multiply(callbacks *c, bool damping)
{
    ibstab_product_function *exact = damping ? c->damping : c->jacobian;
    const double size = largest_entry(c->direction, c->count);
    memset(c->result, 0, c->count * sizeof *c->result);
    if (c->failure.status || !isnormal(size))
        return;
    if (exact) {
        check(c, damping ? "damping" : "Jacobian",
              exact(damping ? c->damping_context : c->elastic_context, c->position, c->direction,
                    c->result),
              c->result);
    } else if (!damping && c->force) {
        force_at(c, c->step / size, c->result);
        force_at(c, -c->step / size, c->other);
        for (size_t i = 0; i < c->count; i++)
            c->result[i] = (c->result[i] - c->other[i]) / (2 * c->step) * size;
    }
}

static void add_product(callbacks *c, bool damping, const vec *direction, vec *force)
{
    const size_t dim = (size_t)c->dim;
    for (size_t i = 0; i < c->count; i++)
        c->direction[i] = direction[i / dim].at[i % dim];
    multiply(c, damping);
    for (size_t i = 0; i < c->count; i++)
        force[i / dim].at[i % dim] += c->failure.status ? NAN : c->result[i];
}

/* A central difference gives a kink the mean of its two stiffnesses, K = K_smooth + ½K_kink. With P
   for the coordinates that it acts on, P·K·P is at least ½K_kink, so K + P·K·P bounds its stiffer
   side. */
static void add_kinks(callbacks *c, const vec *direction, vec *force)
{
    const size_t dim = (size_t)c->dim;
    for (size_t i = 0; i < c->count; i++)
        c->direction[i] = c->kinked[i] * direction[i / dim].at[i % dim];
    multiply(c, false);
    for (size_t i = 0; i < c->count; i++)
        force[i / dim].at[i % dim] += c->failure.status ? NAN : c->kinked[i] * c->result[i];
}

static void add_linearised(void *context, const vec *dx, const vec *v, vec *force)
{
    const callbacks *c = context;
    add_product(context, false, dx, force);
    if (c->has_kinks)
        add_kinks(context, dx, force);
    if (v)
        add_product(context, true, v, force);
}

/* c->result = the product with the same random direction for each seed */
static void multiply_random(callbacks *c, bool damping, uint64_t seed)
{
    random_stream stream = {seed};
    for (size_t i = 0; i < c->count; i++)
        c->direction[i] = random_uniform(&stream) - 0.5;
    multiply(c, damping);
}

/* How far the differences over c->step and over twice that disagree. Zero forces prove nothing. */
static double disagreement(callbacks *c)
{
    c->step *= 2;
    multiply_random(c, false, 1);
    memcpy(c->kept, c->result, c->count * sizeof *c->kept);
    c->step /= 2;
    multiply_random(c, false, 1);
    for (size_t i = 0; i < c->count; i++)
        c->kept[i] -= c->result[i];
    const double size = largest_entry(c->result, c->count);
    return size > 0 ? largest_entry(c->kept, c->count) / size : HUGE_VAL;
}

/* A force varies over the length ℓ: a cell, or the points' spacing if that is less. Rounding the
   coordinates costs a difference over δ the error ε·|X|/δ, and truncation (δ/ℓ)². */
static double balanced_step(const callbacks *c, const problem *p)
{
    const structure *s = &p->structure;
    double path = 0;
    for (int i = 1; i < s->points; i++)
        path += vec_length(vec_sub(s->position[i], s->position[i - 1]));
    const double length =
        path > 0 ? fmin(p->grid.width[0], path / (s->points - 1)) : p->grid.width[0];
    return length * cbrt(DBL_EPSILON * fmax(1, largest_entry(c->position, c->count) / length));
}

/* Sets c->step, and returns the error that it leaves. */
static double choose_step(callbacks *c, const problem *p)
{
    const double first = c->step = balanced_step(c, p);
    double best = first;
    double least = disagreement(c);
    for (size_t i = 0; i < COUNT_OF(OTHER_STEPS) && least > CLEAN; i++) {
        c->step = OTHER_STEPS[i] * first;
        const double found = disagreement(c);
        best = found < least ? c->step : best;
        least = fmin(least, found);
    }
    c->step = best;
    return isinf(least) ? 0 : least; /* the force is constant */
}

/* Sets c->result to (F(X + d) + F(X − d) − 2F(X))/2|d|, where c->kept is F(X), and returns its
 * size. */
static double even_part(callbacks *c, double distance)
{
    force_at(c, distance, c->result);
    force_at(c, -distance, c->other);
    for (size_t i = 0; i < c->count; i++)
        c->result[i] = (c->result[i] - c->kept[i] + (c->other[i] - c->kept[i])) / (2 * distance);
    return largest_entry(c->result, c->count);
}

/* The even part is the same at every distance for a kink. For a smooth force it grows with the
   distance, and for noise it falls. A second direction is tried only once a kink has shown. */
static void find_kinks(callbacks *c, double noise)
{
    memset(c->kinked, 0, c->count * sizeof *c->kinked);
    force_at(c, 0, c->kept);
    for (uint64_t seed = 1; seed <= (c->has_kinks ? KINK_DIRECTIONS : 1); seed++) {
        multiply_random(c, false, seed);
        const double odd = largest_entry(c->result, c->count);
        const double distance = c->step / largest_entry(c->direction, c->count);
        const double far = even_part(c, FARTHER * distance);
        const double near = even_part(c, distance);
        const bool is_kink = near > fmax(SLIGHTEST_KINK, NOISE_MARGIN * noise) * odd &&
                             far > near / 2 && far < 3 * near;
        c->has_kinks |= is_kink;
        for (size_t i = 0; is_kink && i < c->count; i++)
            c->kinked[i] = fabs(c->result[i]) > SLIGHTEST_KINK * near ? 1 : c->kinked[i];
    }
}

/* y·Ax = x·Ay for two random directions, within what the noise explains */
static bool is_symmetric(callbacks *c, bool damping, double noise)
{
    multiply_random(c, damping, 1);
    memcpy(c->kept, c->result, c->count * sizeof *c->kept);
    multiply_random(c, damping, 2);
    const double forward = dot(c->direction, c->kept, c->count);
    random_stream first = {1};
    double backward = 0;
    for (size_t i = 0; i < c->count; i++)
        backward += (random_uniform(&first) - 0.5) * c->result[i];
    return fabs(forward - backward) <= (noise + ROUND_OFF) * sqrt(dot(c->kept, c->kept, c->count));
}

ibstab_status callbacks_attach(callbacks *c, problem *p, ibstab_error *error)
{
    structure *s = &p->structure;
    s->outside = (outside_force){0};
    c->failure.status = IBSTAB_OK;
    c->has_kinks = false;
    if (!c->force && !c->jacobian && !c->damping)
        return IBSTAB_OK;
    c->dim = s->dim;
    c->count = (size_t)s->points * (size_t)s->dim;
    double **arrays[] = {&c->position, &c->direction, &c->moved, &c->result,
                         &c->other,    &c->kept,      &c->kinked};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        *arrays[i] = *arrays[i] ? *arrays[i] : POOL_ARRAY(&c->memory, double, c->count);
        if (!*arrays[i])
            return NO_MEMORY(error);
    }
    for (size_t i = 0; i < c->count; i++)
        c->position[i] = s->position[i / (size_t)s->dim].at[i % (size_t)s->dim];
    const double noise = c->force ? choose_step(c, p) : 0;
    if (c->force)
        find_kinks(c, noise);
    s->outside = (outside_force){.add = add_linearised,
                                 .context = c,
                                 .damped = c->damping,
                                 .noise = NOISE_MARGIN * noise,
                                 .is_foreign = true};
    s->outside.symmetric = is_symmetric(c, false, s->outside.noise) && is_symmetric(c, true, 0);
    TRY(callbacks_status(c, error));
    if (noise > USELESS)
        return FAIL(error, IBSTAB_NOT_CONVERGED,
                    "the force is not smooth at these positions, or changes from call to call: its "
                    "differences disagree by %.2g of their size; give its Jacobian",
                    noise);
    return IBSTAB_OK;
}

ibstab_status callbacks_status(const callbacks *c, ibstab_error *error)
{
    return c->failure.status ? FAIL(error, c->failure.status, "%s", c->failure.message) : IBSTAB_OK;
}
