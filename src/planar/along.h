/* The sums over aliases along one axis of the sheet,

       Aₖ(ξ, ε) = N²·Σₚ |a(ξ + Np, ε)|²·(2P·sin(π(ξ + Np)/NP))²ᵏ,

   one for each power k of the boundary Laplacian. */
#ifndef PLANAR_ALONG_H
#define PLANAR_ALONG_H

#include "kernel/transform.h"
#include "sheet/sheet.h"

/* A velocity component lies on whole mesh widths along an axis, or on half ones. */
typedef enum { ON_WHOLE, ON_HALF, PLACEMENTS } placement;

enum { ALONG_LAGS = KERNEL_MAX_WIDTH + 2 };

typedef struct {
    double sum[PLACEMENTS][TERM_COUNT];
} along_sums;

/* Aₖ at one shift, as a cosine polynomial in 2πξ/N. */
typedef struct {
    along_sums coefficient[ALONG_LAGS];
} along_polynomial;

void along_prepare(const sheet *s, double shift, along_polynomial *polynomial);

/* Evaluates `count` polynomials at one wavenumber. */
void along_evaluate(const sheet *s, const along_polynomial *polynomials, int count, int xi,
                    along_sums *sums);

/* The paper's approximation, which keeps the one alias nearest to zero and has no shift. */
along_sums along_band_limited(const sheet *s, const kernel_transform *transform, int xi);

/* The sums at all 0 ≤ ξ < N, from a table of a. */
ibstab_status along_table(const sheet *s, double shift, along_sums *table, ibstab_error *error);

#endif
