/* 3 × 3 matrices. In 2D a deformation gradient has a 1 in its last place. */
#ifndef FEM_TENSOR_H
#define FEM_TENSOR_H

#include "base/vec.h"

typedef struct {
    vec row[MAX_DIM];
} tensor;

static const tensor TENSOR_IDENTITY = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};

static inline vec vec_cross(vec a, vec b)
{
    return (vec){{a.at[1] * b.at[2] - a.at[2] * b.at[1], a.at[2] * b.at[0] - a.at[0] * b.at[2],
                  a.at[0] * b.at[1] - a.at[1] * b.at[0]}};
}

static inline vec vec_unit(vec a)
{
    return vec_scale(1 / vec_length(a), a);
}

/* p·a + q·b */
static inline tensor tensor_combine(double p, tensor a, double q, tensor b)
{
    for (int i = 0; i < MAX_DIM; i++)
        a.row[i] = vec_step(vec_scale(p, a.row[i]), q, b.row[i]);
    return a;
}

static inline tensor tensor_scale(double factor, tensor a)
{
    for (int i = 0; i < MAX_DIM; i++)
        a.row[i] = vec_scale(factor, a.row[i]);
    return a;
}

static inline tensor tensor_transpose(tensor a)
{
    tensor result;
    for (int i = 0; i < MAX_DIM; i++)
        result.row[i] = (vec){{a.row[0].at[i], a.row[1].at[i], a.row[2].at[i]}};
    return result;
}

/* a·x */
static inline vec tensor_apply(tensor a, vec x)
{
    return (vec){{vec_dot(a.row[0], x), vec_dot(a.row[1], x), vec_dot(a.row[2], x)}};
}

/* aᵀ·x */
static inline vec tensor_apply_transposed(tensor a, vec x)
{
    return vec_step(vec_step(vec_scale(x.at[0], a.row[0]), x.at[1], a.row[1]), x.at[2], a.row[2]);
}

/* a·b */
static inline tensor tensor_product(tensor a, tensor b)
{
    for (int i = 0; i < MAX_DIM; i++)
        a.row[i] = tensor_apply_transposed(b, a.row[i]);
    return a;
}

/* a += x ⊗ y */
static inline void tensor_add_outer(tensor *a, vec x, vec y)
{
    for (int i = 0; i < MAX_DIM; i++)
        a->row[i] = vec_step(a->row[i], x.at[i], y);
}

/* a : b */
static inline double tensor_dot(tensor a, tensor b)
{
    return vec_dot(a.row[0], b.row[0]) + vec_dot(a.row[1], b.row[1]) + vec_dot(a.row[2], b.row[2]);
}

static inline double tensor_determinant(tensor a)
{
    return vec_dot(a.row[0], vec_cross(a.row[1], a.row[2]));
}

/* a⁻ᵀ */
static inline tensor tensor_inverse_transpose(tensor a)
{
    const tensor cofactors = {{vec_cross(a.row[1], a.row[2]), vec_cross(a.row[2], a.row[0]),
                               vec_cross(a.row[0], a.row[1])}};
    return tensor_scale(1 / vec_dot(a.row[0], cofactors.row[0]), cofactors);
}

#endif
