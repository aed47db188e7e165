/* Small arithmetic helpers. */
#ifndef BASE_NUMERIC_H
#define BASE_NUMERIC_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

enum { MAX_DIM = 3 };

static inline double square(double x)
{
    return x * x;
}

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

/* The largest |x[i]|. Unlike fmax, it passes a NaN on. */
static inline double largest_entry(const double *x, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fabs(x[i]) > largest || isnan(x[i]) ? fabs(x[i]) : largest;
    return largest;
}

/* i modulo n, in [0, n). */
static inline int wrap_index(long i, int n)
{
    const int rest = (int)(i % n);
    return rest < 0 ? rest + n : rest;
}

/* The same for −n ≤ i < 2n, without a division. */
static inline int wrap_once(int i, int n)
{
    return i < 0 ? i + n : i >= n ? i - n : i;
}

/* sin(πk/n), exactly zero where n divides k. */
static inline double sin_pi_ratio(long k, int n)
{
    return k % n == 0 ? 0 : sin(M_PI * wrap_index(k, 2 * n) / n);
}

static inline bool is_positive(double x)
{
    return isfinite(x) && x > 0;
}

static inline bool is_non_negative(double x)
{
    return isfinite(x) && x >= 0;
}

static inline double dot(const double *a, const double *b, size_t count)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

#endif
