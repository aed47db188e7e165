#include "structure/laws.h"

#include <float.h>

#include "structure/wrap.h"

/* Linear elements have the energy ½k|D|², with D = Σ cⱼXⱼ − rest, so Fⱼ = −k·cⱼ·D. */

static const double TARGET[] = {1};
static const double PAIR[] = {-1, 1};
static const double BEAM[] = {1, -2, 1};
static const double PLATE[] = {-4, 1, 1, 1, 1};

SPECIALISED vec combine(const double *c, const int count, const element *e, const vec *x)
{
    vec sum = vec_scale(c[0], x[e->node[0]]);
    for (int j = 1; j < count; j++)
        sum = vec_step(sum, c[j], x[e->node[j]]);
    return sum;
}

SPECIALISED void distribute(const double *c, const int count, double k, vec d, vec *f)
{
    for (int j = 0; j < count; j++)
        f[j] = vec_scale(-k * c[j], d);
}

SPECIALISED vec along_slope(const separation *apart, vec change)
{
    for (int axis = 0; axis < MAX_DIM; axis++)
        change.at[axis] *= apart->slope.at[axis];
    return change;
}

/* Target: F = k(X⁰ − X) − η·U. */

static separation target_offset(const structure *s, const element *e, const vec *x)
{
    return wrap_separation(s, e->kind, vec_sub(x[e->node[0]], e->rest));
}

static void target_force(const structure *s, const element *e, const vec *x, vec *f)
{
    distribute(TARGET, 1, e->stiffness, target_offset(s, e, x).d, f);
}

static void target_jacobian(const structure *s, const element *e, const vec *x, const vec *dx,
                            vec *f)
{
    const separation apart = target_offset(s, e, x);
    distribute(TARGET, 1, e->stiffness, along_slope(&apart, dx[e->node[0]]), f);
}

static void target_drag(const element *e, const vec *v, vec *f)
{
    f[0] = vec_step(f[0], -e->damping, v[e->node[0]]);
}

/* Spring: F₀ = −F₁ = T(ℓ)·d/ℓ, with d = X₁ − X₀ and T = ½(α + 1)·k·(ℓ − r)^α.
   Its derivative is (T/ℓ)·δd + (T′ − T/ℓ)·d·(d·δd)/ℓ². Ends that coincide can part in any
   direction, so the spring then has the stiffness k in all of them. */

typedef struct {
    separation apart;
    double across; /* T/ℓ */
    double along;  /* T′ */
    double length;
} spring_state;

SPECIALISED spring_state spring_at(const structure *s, const element *e, const vec *x)
{
    spring_state state = {.apart = wrap_separation(s, e->kind, combine(PAIR, 2, e, x)),
                          .across = e->stiffness,
                          .along = e->stiffness,
                          .length = 1};
    if (e->exponent == 1 && e->rest_length == 0)
        return state;
    const double length = vec_length(state.apart.d);
    if (length <= s->coincident)
        return state;
    state.length = length;
    const double stretch = state.length - e->rest_length;
    if (e->exponent == 1) {
        state.across *= stretch / state.length;
    } else {
        const double factor = (e->exponent + 1) / 2;
        state.across *= factor * pow(stretch, e->exponent) / state.length;
        state.along *= e->exponent == 0 ? 0 : factor * e->exponent * pow(stretch, e->exponent - 1);
    }
    return state;
}

static void spring_force(const structure *s, const element *e, const vec *x, vec *f)
{
    const spring_state state = spring_at(s, e, x);
    distribute(PAIR, 2, state.across, state.apart.d, f);
}

/* A crushed spring's sideways push would drown every other eigenvalue, so the Jacobian takes it as
   at most this many times the stiffness lengthwise. That can only shorten the critical step. */
static const double HARDEST_PUSH = 30;

static void spring_jacobian(const structure *s, const element *e, const vec *x, const vec *dx,
                            vec *f)
{
    const spring_state state = spring_at(s, e, x);
    const vec change = along_slope(&state.apart, combine(PAIR, 2, e, dx));
    const double across =
        state.along > 0 ? fmax(state.across, -HARDEST_PUSH * state.along) : state.across;
    const double axial =
        (state.along - across) * vec_dot(state.apart.d, change) / square(state.length);
    distribute(PAIR, 2, 1, vec_step(vec_scale(across, change), axial, state.apart.d), f);
}

/* IB2d's damped spring: F₀ = −F₁ gains −b·V₀. The second end's velocity is not used. */
static void spring_drag(const element *e, const vec *v, vec *f)
{
    f[0] = vec_step(f[0], -e->damping, v[e->node[0]]);
    f[1] = vec_step(f[1], e->damping, v[e->node[0]]);
}

/* From a beam's middle to one of its ends. */
SPECIALISED vec beam_arm(const structure *s, const element *e, const vec *x, int end)
{
    return wrap_beam_arm(s, vec_sub(x[e->node[end]], x[e->node[1]]), end);
}

/* Beam: D = X₀ − 2X₁ + X₂ − C. */

static void beam_force(const structure *s, const element *e, const vec *x, vec *f)
{
    const vec bend = vec_add(beam_arm(s, e, x, 0), beam_arm(s, e, x, 2));
    distribute(BEAM, 3, e->stiffness, vec_sub(bend, e->rest), f);
}

static void beam_jacobian(const structure *s, const element *e, const vec *x, const vec *dx, vec *f)
{
    (void)s, (void)x;
    distribute(BEAM, 3, e->stiffness, combine(BEAM, 3, e, dx), f);
}

/* IB2d's torsional beam. With u = X₁ − X₀, v = X₂ − X₁, w⊥ = (w_y, −w_x) and a = v·u⊥ − C:
   F₀ = k·a·v⊥, F₂ = k·a·u⊥, F₁ = F₀ + F₂. The ends have the opposite sign to the gradient of
   ½ka², so the Jacobian is not symmetric. */

static vec perpendicular(vec w)
{
    return (vec){{w.at[1], -w.at[0], 0}};
}

static void torsion_distribute(double k, vec on_first, vec on_last, vec *f)
{
    f[0] = vec_scale(k, perpendicular(on_first));
    f[2] = vec_scale(k, perpendicular(on_last));
    f[1] = vec_add(f[0], f[2]);
}

static void torsion_force(const structure *s, const element *e, const vec *x, vec *f)
{
    const vec u = vec_scale(-1, beam_arm(s, e, x, 0));
    const vec v = beam_arm(s, e, x, 2);
    torsion_distribute(e->stiffness * (vec_dot(v, perpendicular(u)) - e->rest_area), v, u, f);
}

static void torsion_jacobian(const structure *s, const element *e, const vec *x, const vec *dx,
                             vec *f)
{
    const vec u = vec_scale(-1, beam_arm(s, e, x, 0));
    const vec v = beam_arm(s, e, x, 2);
    const vec du = vec_sub(dx[e->node[1]], dx[e->node[0]]);
    const vec dv = vec_sub(dx[e->node[2]], dx[e->node[1]]);
    const double a = vec_dot(v, perpendicular(u)) - e->rest_area;
    const double da = vec_dot(dv, perpendicular(u)) + vec_dot(v, perpendicular(du));
    torsion_distribute(e->stiffness, vec_step(vec_scale(da, v), a, dv),
                       vec_step(vec_scale(da, u), a, du), f);
}

/* A mass's tie and a sheet's tension: D = X₁ − X₀ − rest. */

static void pair_force(const structure *s, const element *e, const vec *x, vec *f)
{
    (void)s;
    distribute(PAIR, 2, e->stiffness, vec_sub(combine(PAIR, 2, e, x), e->rest), f);
}

static void pair_jacobian(const structure *s, const element *e, const vec *x, const vec *dx, vec *f)
{
    (void)s, (void)x;
    distribute(PAIR, 2, e->stiffness, combine(PAIR, 2, e, dx), f);
}

/* A sheet's bending in 3D: D is the five-point Laplacian about node 0, less its rest value. */

static void plate_force(const structure *s, const element *e, const vec *x, vec *f)
{
    (void)s;
    distribute(PLATE, 5, e->stiffness, vec_sub(combine(PLATE, 5, e, x), e->rest), f);
}

static void plate_jacobian(const structure *s, const element *e, const vec *x, const vec *dx,
                           vec *f)
{
    (void)s, (void)x;
    distribute(PLATE, 5, e->stiffness, combine(PLATE, 5, e, dx), f);
}

const force_law force_laws[ELEMENT_KINDS] = {
    [ELEMENT_SPRING] = {.name = "spring",
                        .nodes = 2,
                        .force = spring_force,
                        .jacobian = spring_jacobian},
    [ELEMENT_DAMPED_SPRING] = {.name = "damped_spring",
                               .nodes = 2,
                               .force = spring_force,
                               .jacobian = spring_jacobian,
                               .drag = spring_drag},
    [ELEMENT_TARGET] = {.name = "target",
                        .nodes = 1,
                        .force = target_force,
                        .jacobian = target_jacobian,
                        .drag = target_drag},
    [ELEMENT_BEAM] = {.name = "beam", .nodes = 3, .force = beam_force, .jacobian = beam_jacobian},
    [ELEMENT_TORSIONAL_BEAM] = {.name = "torsional_beam",
                                .nodes = 3,
                                .force = torsion_force,
                                .jacobian = torsion_jacobian},
    [ELEMENT_MASS] = {.name = "mass", .nodes = 2, .force = pair_force, .jacobian = pair_jacobian},
    [ELEMENT_SHEAR] = {.name = "shear"},
    [ELEMENT_BULK] = {.name = "bulk"},
    [ELEMENT_BODY] = {.name = "body"},
    [ELEMENT_SURFACE] = {.name = "surface"},
    [ELEMENT_MATRIX] = {.name = "matrix"},
    [ELEMENT_TENSION] = {.name = "tension",
                         .nodes = 2,
                         .force = pair_force,
                         .jacobian = pair_jacobian},
    [ELEMENT_PLATE] = {.name = "plate",
                       .nodes = 5,
                       .force = plate_force,
                       .jacobian = plate_jacobian},
};

static bool is_spring(const element *e)
{
    return e->kind == ELEMENT_SPRING || e->kind == ELEMENT_DAMPED_SPRING;
}

/* True if IB2d's wrap has moved an end of this beam away from its middle. */
static bool is_torn_beam(const structure *s, const element *e)
{
    if (!structure_follows_ib2d(s) ||
        (e->kind != ELEMENT_BEAM && e->kind != ELEMENT_TORSIONAL_BEAM))
        return false;
    const double longest = fmax(vec_length(beam_arm(s, e, s->position, 0)),
                                vec_length(beam_arm(s, e, s->position, 2)));
    return longest > fmin(s->ib2d.box.at[0], s->ib2d.box.at[1]) / 2;
}

structure_traits laws_traits(const structure *s)
{
    structure_traits traits = {
        .damped = s->outside.damped,
        .symmetric = s->link_count == 0 && (!s->outside.add || s->outside.symmetric),
        .non_negative = !s->outside.add,
        .may_push = s->outside.add && !s->outside.is_non_negative,
        .wrapped = -1,
    };
    for (int i = 0; i < s->element_count; i++) {
        const element *e = &s->elements[i];
        vec slope = {{1, 1, 1}};
        if (is_spring(e)) {
            const spring_state state = spring_at(s, e, s->position);
            slope = state.apart.slope;
            traits.non_negative &= state.along >= 0 && state.across >= -1e-9 * state.along;
            if (state.along > 0)
                traits.compression = fmax(traits.compression, -state.across / state.along);
            traits.symmetric &= e->damping == 0;
        } else if (e->kind == ELEMENT_TARGET) {
            slope = target_offset(s, e, s->position).slope;
        } else if (element_is_term(e)) {
            traits.symmetric &= e->term->is_symmetric;
            traits.non_negative &= e->term->is_non_negative;
            traits.may_push |= !e->term->is_non_negative;
        }
        const bool mirrored = slope.at[0] < 0 || slope.at[1] < 0;
        if (traits.wrapped < 0 && (mirrored || is_torn_beam(s, e)))
            traits.wrapped = i;
        traits.damped |= e->damping != 0;
        traits.non_negative &= e->stiffness >= 0 && e->damping >= 0;
        traits.symmetric &= e->kind != ELEMENT_TORSIONAL_BEAM && !mirrored;
    }
    return traits;
}

/* What is wrong with the element at the present positions, or NULL. */
static const char *defect(const structure *s, const element *e)
{
    if (element_is_term(e))
        return NULL;
    if (is_spring(e)) {
        const spring_state state = spring_at(s, e, s->position);
        if (structure_follows_ib2d(s) && vec_length(state.apart.d) == 0)
            return "has zero length, where IB2d's force is NaN; separate its ends";
        if (e->exponent != 1 && !isfinite(state.across + state.along))
            return "has no finite real stiffness: its exponent needs it longer than its rest "
                   "length";
    }
    vec f[ELEMENT_MAX_NODES];
    force_laws[e->kind].force(s, e, s->position, f);
    return vec_is_finite(f[0]) ? NULL
                               : "has a force beyond the range of a double; change the units";
}

ibstab_status laws_check(const structure *s, ibstab_error *error)
{
    for (int i = 0; i < s->element_count; i++) {
        const element *e = &s->elements[i];
        const char *why = defect(s, e);
        if (why && e->file)
            return INVALID(error, "%s:%d: this %s %s", e->file, e->line, force_laws[e->kind].name,
                           why);
        if (why)
            return INVALID(error, "the %s at point %d %s", force_laws[e->kind].name, e->node[0],
                           why);
    }
    return IBSTAB_OK;
}
