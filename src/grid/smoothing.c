#include "grid/smoothing.h"

#include <float.h>

#include "base/numeric.h"
#include "base/simd.h"

enum { QUADS = SMOOTHING_COLUMNS / 4 };

double smoothing_decay(double diagonal, double coupling)
{
    return 1 - 2 / (1 + sqrt(1 + 4 * coupling / diagonal));
}

/* How many of the rows behind it still count in a running mean, of at most `length`. */
static int rows_remembered(const smoothing *s, int length)
{
    const double slowest = largest_entry(s->decay, SMOOTHING_COLUMNS);
    const double needed = slowest < 1 ? log(DBL_EPSILON / 16) / log(slowest) : HUGE_VAL;
    return needed < length - 1 ? (int)needed + 1 : length;
}

/* One running mean round the rows first, first + step, …, which return to the first after `length`.
   It starts from the weighted mean of the rows that it will end with, and so is periodic. */
SPECIALISED void run_round(const smoothing *s, int first, int step, int length, int remembered,
                           const double *in, double *out)
{
    const int rows = s->rows;
    const size_t stride = s->stride;
    quad decay[QUADS];
    quad mean[QUADS] = {{0}};
    quad weight[QUADS] = {{0}};
    for (int q = 0; q < QUADS; q++)
        decay[q] = ((const quad *)s->decay)[q];
    int row = wrap_index(first - (long)remembered * step, rows);
    for (int k = 0; k < remembered; k++, row = wrap_once(row + step, rows))
        for (int q = 0; q < QUADS; q++) {
            mean[q] = ((const quad *)(in + row * stride))[q] + decay[q] * mean[q];
            weight[q] = 1 + decay[q] * weight[q];
        }
    for (int q = 0; q < QUADS; q++) {
        mean[q] /= weight[q];
        weight[q] = 1 - decay[q];
    }
    for (int k = 0; k < length; k++, row = wrap_once(row + step, rows))
        for (int q = 0; q < QUADS; q++) {
            mean[q] = weight[q] * ((const quad *)(in + row * stride))[q] + decay[q] * mean[q];
            ((quad *)(out + row * stride))[q] = mean[q];
        }
}

/* A span of two parts an even number of rows into two rounds. */
WIDE_VECTORS static void run_both_ways(const smoothing *s, double *table, double *result)
{
    const int rounds = s->rows % s->span == 0 ? s->span : 1;
    const int length = s->rows / rounds;
    const int remembered = rows_remembered(s, length);
    const int step = s->span % s->rows;
    for (int first = 0; first < rounds; first++) {
        run_round(s, first, step, length, remembered, table, table);
        run_round(s, first, -step, length, remembered, table, result);
    }
}

void smoothing_apply(const smoothing *s, double *table, double *result)
{
    run_both_ways(s, table, result);
}
