/* A vector in space. In 2D its third component is zero. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include "base/numeric.h"

typedef struct {
    double at[MAX_DIM];
} vec;

static inline vec vec_from(const double *values, int dim)
{
    return (vec){{values[0], dim > 1 ? values[1] : 0, dim > 2 ? values[2] : 0}};
}

static inline vec vec_scale(double factor, vec a)
{
    return (vec){{factor * a.at[0], factor * a.at[1], factor * a.at[2]}};
}

/* a + factor·b */
static inline vec vec_step(vec a, double factor, vec b)
{
    return (vec){
        {a.at[0] + factor * b.at[0], a.at[1] + factor * b.at[1], a.at[2] + factor * b.at[2]}};
}

static inline vec vec_add(vec a, vec b)
{
    return vec_step(a, 1, b);
}

static inline vec vec_sub(vec a, vec b)
{
    return vec_step(a, -1, b);
}

/* Component by component. */
static inline vec vec_times(vec a, vec b)
{
    return (vec){{a.at[0] * b.at[0], a.at[1] * b.at[1], a.at[2] * b.at[2]}};
}

static inline double vec_dot(vec a, vec b)
{
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline double vec_length(vec a)
{
    return sqrt(vec_dot(a, a));
}

static inline bool vec_is_finite(vec a)
{
    return isfinite(a.at[0]) && isfinite(a.at[1]) && isfinite(a.at[2]);
}

/* The inner product of two arrays of vectors. */
static inline double vecs_dot(const vec *a, const vec *b, int count)
{
    return dot((const double *)a, (const double *)b, (size_t)count * MAX_DIM);
}

/* "(0.25, 1)", with `dim` components */
typedef struct {
    char text[64];
} vec_label;
vec_label vec_describe(vec a, int dim);

/* Scales an array to unit length, unless it is zero. */
static inline void vecs_normalise(vec *a, int count)
{
    const double length = sqrt(vecs_dot(a, a, count));
    for (int i = 0; length > 0 && i < count; i++)
        a[i] = vec_scale(1 / length, a[i]);
}

#endif
