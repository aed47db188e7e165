/* FFTW's complex transforms use vector instructions far better than its real ones. So a row of
   even length 2m is read as m complex numbers, and their transform Z is then untangled:

       X(k) = (A + B)/2 + (A − B)·e^{−iπk/m}/2i,   with A = Z(k) and B = conj Z(−k).

   The way back has the same form. A row of odd length takes the real transform. */
#include "grid/slab.h"

#include "base/simd.h"

static bool is_packed(const slab_transform *t)
{
    return t->length % 2 == 0;
}

void slab_prepare(slab_transform *t, const grid *g, pool *memory)
{
    const int half = g->cells[0] / 2;
    *t = (slab_transform){.rows = grid_rows(g), .length = g->cells[0]};
    t->forward_twiddle = POOL_ARRAY(memory, double complex, (size_t)half + 1);
    t->backward_twiddle = POOL_ARRAY(memory, double complex, (size_t)half + 1);
    /* Estimated plans look at these arrays' alignment, and touch neither. */
    double complex *in = t->forward_twiddle;
    double complex *out = t->backward_twiddle;
    if (memory->failed)
        return;
    if (is_packed(t)) {
        t->forward = fftw_plan_dft_2d(t->rows, half, in, out, FFTW_FORWARD, FFTW_ESTIMATE);
        t->backward = fftw_plan_dft_2d(t->rows, half, in, out, FFTW_BACKWARD,
                                       FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    } else {
        t->forward = fftw_plan_dft_r2c_2d(t->rows, t->length, (double *)in, out, FFTW_ESTIMATE);
        t->backward = fftw_plan_dft_c2r_2d(t->rows, t->length, in, (double *)out, FFTW_ESTIMATE);
    }
    for (int k = 0; k <= half; k++) {
        const double sine = sin_pi_ratio(2L * k, t->length);
        const double cosine = sin_pi_ratio(t->length - 4L * k, 2 * t->length);
        t->backward_twiddle[k] = -sine + cosine * (double complex)I;
        t->forward_twiddle[k] = conj(t->backward_twiddle[k]) / 2;
    }
}

void slab_release(slab_transform *t)
{
    fft_destroy(t->forward);
    fft_destroy(t->backward);
}

/* scale·(a + b̄) + twiddle·(a − b̄) */
SPECIALISED void mix_one(double scale, const double complex *twiddle, double complex a,
                         double complex b, double complex *out)
{
    const double re = creal(a) - creal(b);
    const double im = cimag(a) + cimag(b);
    double *parts = (double *)out;
    parts[0] = scale * (creal(a) + creal(b)) + (creal(*twiddle) * re - cimag(*twiddle) * im);
    parts[1] = scale * (cimag(a) - cimag(b)) + (creal(*twiddle) * im + cimag(*twiddle) * re);
}

/* The same for 0 < k < half, with a = row[k] and b = mirror[half − k], two at a time. */
SPECIALISED void mix_row(double scale, const double complex *twiddle, const double complex *row,
                         const double complex *mirror, int half, double complex *out)
{
    int k = 1;
    for (; k + 1 < half; k += 2) {
        const quad a = *(const quad *)(row + k);
        const quad m = *(const quad *)(mirror + half - k - 1);
        const quad w = *(const quad *)(twiddle + k);
        const quad b = (quad){m[2], m[3], m[0], m[1]} * (quad){1, -1, 1, -1};
        const quad d = a - b;
        const quad turned = (quad){d[1], d[0], d[3], d[2]} * (quad){-1, 1, -1, 1};
        *(quad *)(out + k) = scale * (a + b) + ((quad){w[0], w[0], w[2], w[2]} * d +
                                                (quad){w[1], w[1], w[3], w[3]} * turned);
    }
    if (k < half)
        mix_one(scale, twiddle + k, row[k], mirror[half - k], out + k);
}

WIDE_VECTORS static void untangle(const slab_transform *t, const double complex *packed,
                                  double complex *waves)
{
    const int half = t->length / 2;
    for (int r = 0; r < t->rows; r++, waves += half + 1) {
        const double complex *row = packed + (size_t)r * half;
        const double complex *mirror = packed + (size_t)(r ? t->rows - r : 0) * half;
        mix_one(0.5, t->forward_twiddle, *row, *mirror, waves);
        mix_row(0.5, t->forward_twiddle, row, mirror, half, waves);
        mix_one(0.5, t->forward_twiddle + half, *row, *mirror, waves + half);
    }
}

WIDE_VECTORS static void tangle(const slab_transform *t, const double complex *waves,
                                double complex *packed)
{
    const int half = t->length / 2;
    for (int r = 0; r < t->rows; r++, packed += half) {
        const double complex *row = waves + (size_t)r * (half + 1);
        const double complex *mirror = waves + (size_t)(r ? t->rows - r : 0) * (half + 1);
        mix_one(1, t->backward_twiddle, *row, mirror[half], packed);
        mix_row(1, t->backward_twiddle, row, mirror, half, packed);
    }
}

void slab_forward(const slab_transform *t, const double *slab, double complex *waves,
                  double *scratch)
{
    /* FFTW wants a writable input, though these plans leave it alone. */
    const union {
        const double *given;
        double *real;
        double complex *packed;
    } input = {slab};
    if (is_packed(t)) {
        fftw_execute_dft(t->forward, input.packed, (double complex *)scratch);
        untangle(t, (double complex *)scratch, waves);
    } else {
        fftw_execute_dft_r2c(t->forward, input.real, waves);
    }
}

void slab_backward(const slab_transform *t, double complex *waves, double *slab, double *scratch)
{
    if (is_packed(t)) {
        tangle(t, waves, (double complex *)scratch);
        fftw_execute_dft(t->backward, (double complex *)scratch, (double complex *)slab);
    } else {
        fftw_execute_dft_c2r(t->backward, waves, slab);
    }
}
