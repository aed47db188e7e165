#include "check.h"
#include "structure/forces.h"

enum { NODES = ELEMENT_MAX_NODES };

static structure one_element(element_kind kind, int dim, double exponent, random_stream *stream)
{
    structure s = structure_empty(dim);
    for (int i = 0; i < NODES; i++)
        MUST(structure_add_point(&s, random_vec(stream, dim), error));
    element e = {kind, {0, 1, 2, 3, 4}, .stiffness = 3, .rest = random_vec(stream, dim)};
    if (kind == ELEMENT_SPRING || kind == ELEMENT_DAMPED_SPRING) {
        e.rest_length = 0.01;
        e.exponent = exponent;
    }
    e.damping = force_laws[kind].drag ? 0.7 : 0;
    MUST(structure_add_element(&s, e, error));
    return s;
}

/* Moves positions and velocities together, so that the drag is checked as well. */
static void check_jacobian(structure *s, random_stream *stream)
{
    const double step = 1e-6;
    vec dx[NODES];
    vec dv[NODES];
    vec side[2][NODES];
    vec linear[NODES];
    forces *f = NULL;
    MUST(forces_create(s, 1, &f, error));
    for (int i = 0; i < NODES; i++) {
        dx[i] = random_vec(stream, s->dim);
        dv[i] = random_vec(stream, s->dim);
    }
    for (int k = 0; k < 2; k++) {
        vec x[NODES];
        vec v[NODES];
        for (int i = 0; i < NODES; i++) {
            x[i] = vec_step(s->position[i], k ? step : -step, dx[i]);
            v[i] = vec_scale(k ? step : -step, dv[i]);
        }
        forces_evaluate(f, x, v, NULL, side[k]);
    }
    forces_linearise(f);
    forces_linear(f, dx, dv, linear);
    const double size = sqrt(vecs_dot(linear, linear, NODES));
    cr_assert_gt(size, 1e-3);
    for (int i = 0; i < NODES; i++)
        WITHIN(vec_length(vec_step(linear[i], -0.5 / step, vec_sub(side[1][i], side[0][i]))), 0,
               1e-7 * size);
    forces_destroy(f);
    structure_release(s);
}

Test(structure, each_jacobian_matches_finite_differences)
{
    random_stream stream = {1};
    for (element_kind kind = 0; kind < ELEMENT_KINDS; kind++)
        for (int n = 0; n < 6 && force_laws[kind].nodes > 0; n++) {
            structure s = one_element(kind, kind == ELEMENT_TORSIONAL_BEAM ? 2 : 2 + n % 2,
                                      1 + 0.75 * (n % 3), &stream);
            check_jacobian(&s, &stream);
        }
}

Test(structure, so_it_does_with_ib2ds_wrap_and_point_weights)
{
    random_stream stream = {2};
    for (element_kind kind = 0; kind <= ELEMENT_MASS; kind++)
        for (int n = 0; n < 8; n++) {
            structure s = one_element(kind, 2, 1, &stream);
            s.ib2d.box = (vec){{2, 1.5}};
            s.ib2d.beam_reach[0] = s.ib2d.beam_reach[1] = 1;
            for (int i = 0; n % 2 && i < NODES; i++)
                MUST(structure_add_link(&s, (weight_link){i, (i + 1) % NODES}, error));
            check_jacobian(&s, &stream);
        }
}

Test(structure, the_torsional_beam_has_ib2ds_signs)
{
    structure s = structure_empty(2);
    const vec x[] = {{{0, 0}}, {{1, 0}}, {{1, 2}}};
    const element e = {ELEMENT_TORSIONAL_BEAM, {0, 1, 2}, .stiffness = 3, .rest_area = 1};
    vec f[3];
    force_laws[e.kind].force(&s, &e, x, f);
    /* u = (1, 0), v = (0, 2), so k·(v_x·u_y − v_y·u_x − C) = −9. */
    const vec wanted[] = {{{-18, 0}}, {{-18, 9}}, {{0, 9}}};
    for (int i = 0; i < 3; i++)
        WITHIN(vec_length(vec_sub(f[i], wanted[i])), 0, 1e-14);
}
