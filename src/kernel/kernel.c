#include "kernel/kernel.h"

#include "base/numeric.h"

/* Peskin's four-point kernel: (3 − 2r + √(1 + 4r − 4r²))/8 on [0, 1], and the same root serves
   the other three pieces. */
static void ib4(int width, double t, double *weight)
{
    (void)width;
    const double root = sqrt(1 + 4 * t * (1 - t));
    weight[0] = (1 + 2 * t - root) / 8;
    weight[1] = (1 + 2 * t + root) / 8;
    weight[2] = (3 - 2 * t + root) / 8;
    weight[3] = (3 - 2 * t - root) / 8;
}

/* The three-point kernel: (1 + √(1 − 3r²))/3 on [−½, ½]. */
static void ib3(int width, double t, double *weight)
{
    (void)width;
    const double r = t - 0.5;
    const double root = sqrt(1 - 3 * r * r);
    weight[0] = (2 + 3 * r - root) / 6;
    weight[1] = (1 + root) / 3;
    weight[2] = (2 - 3 * r - root) / 6;
}

/* Bao, Kaye and Peskin's C³ kernel. Its five linear conditions (even and odd sums ½, moments 0,
   m₂ and 0) leave weight = base + x·(1, −3, 2, 2, −3, 1). A constant sum of squares is then
   28x² + βx + γ = 0, and the constant is the one that makes x = 0 at t = 0. */
static void ib6(int width, double t, double *weight)
{
    static const double free_part[] = {1, -3, 2, 2, -3, 1};
    const double m2 = 59.0 / 60 - sqrt(29) / 20;
    const double even = (m2 + t * t) / 8;
    const double outer = t * (3 * m2 - 1 + t * t) / 12;
    const double inner = t * (4 - 3 * m2 - t * t) / 6;
    const double base[] = {
        0,
        even - 0.0625 + outer,
        0.25 + inner,
        0.625 - 2 * even,
        0.25 - inner,
        even - 0.0625 - outer,
    };
    const double squares_at_zero = 2 * square(m2 / 8 - 0.0625) + 0.125 + square(0.625 - m2 / 4);
    const double beta = 2 * dot(base, free_part, 6);
    const double gamma = dot(base, base, 6) - squares_at_zero;
    const double x = fmax(0, (sqrt(beta * beta - 112 * gamma) - beta) / 56);
    for (int j = 0; j < width; j++)
        weight[j] = fmax(0, base[j] + x * free_part[j]);
}

/* Their five-point kernel, found in the same way. The sum 1 and the moments 0, m₂ and 0 leave
   weight = base + x·(1, −4, 6, −4, 1), and the constant is the one that makes φ(5/2) = 0. */
static double ib5_base(double t, double *base)
{
    const double m2 = (38 - sqrt(69)) / 60;
    const double s = t - 0.5;
    const double even = (m2 + s * s) / 2;
    const double outer = s * (1 - 3 * m2 - s * s) / 12;
    const double inner = -s / 2 - 2 * outer;
    base[0] = -outer;
    base[1] = even - inner;
    base[2] = 1 - 2 * even;
    base[3] = even + inner;
    base[4] = outer;
    return dot(base, base, 5);
}

static void ib5(int width, double t, double *weight)
{
    static const double free_part[] = {1, -4, 6, -4, 1};
    const double squares_of_base = ib5_base(1, weight);
    const double x_at_one = -weight[4];
    const double squares =
        squares_of_base + x_at_one * (2 * dot(weight, free_part, 5) + 70 * x_at_one);
    const double gamma = ib5_base(t, weight) - squares;
    const double beta = 2 * dot(weight, free_part, 5);
    const double x = (sqrt(beta * beta - 280 * gamma) - beta) / 140;
    for (int j = 0; j < width; j++)
        weight[j] = fmax(0, weight[j] + x * free_part[j]);
}

/* ½·ib4(r/2) */
static void ib4_w8(int width, double t, double *weight)
{
    double halves[2][4];
    ib4(4, t / 2, halves[0]);
    ib4(4, (t + 1) / 2, halves[1]);
    for (int j = 0; j < width; j++)
        weight[j] = halves[j % 2][j / 2] / 2;
}

/* Lagrange interpolation through four nodes. Its outer weights are negative. */
static void cubic(int width, double t, double *weight)
{
    (void)width;
    weight[0] = t * (t * t - 1) / 6;
    weight[1] = t * (t + 1) * (2 - t) / 2;
    weight[2] = (1 - t * t) * (2 - t) / 2;
    weight[3] = t * (1 - t) * (t - 2) / 6;
}

/* (1 + cos(πr/2))/4 */
static void cosine(int width, double t, double *weight)
{
    (void)width;
    const double c = cos(M_PI_2 * t);
    const double s = sin(M_PI_2 * t);
    weight[0] = (1 - c) / 4;
    weight[1] = (1 + s) / 4;
    weight[2] = (1 + c) / 4;
    weight[3] = (1 - s) / 4;
}

/* Bₖ(x) = (x·Bₖ₋₁(x) + (k − x)·Bₖ₋₁(x − 1))/(k − 1), with B₁ = 1 on [0, 1). */
static void bspline(int width, double t, double *weight)
{
    weight[0] = 1;
    for (int k = 2; k <= width; k++) {
        weight[k - 1] = 0;
        for (int j = k - 1; j > 0; j--)
            weight[j] = ((t + j) * weight[j] + (k - t - j) * weight[j - 1]) / (k - 1);
        weight[0] *= t / (k - 1);
    }
}

/* name, constant, width, function */
#define KERNELS(ROW)                                                                               \
    ROW("ib4", IBSTAB_KERNEL_IB4, 4, ib4)                                                          \
    ROW("ib3", IBSTAB_KERNEL_IB3, 3, ib3)                                                          \
    ROW("ib6", IBSTAB_KERNEL_IB6, 6, ib6)                                                          \
    ROW("cosine", IBSTAB_KERNEL_COSINE, 4, cosine)                                                 \
    ROW("bspline2", IBSTAB_KERNEL_BSPLINE2, 2, bspline)                                            \
    ROW("bspline3", IBSTAB_KERNEL_BSPLINE3, 3, bspline)                                            \
    ROW("bspline4", IBSTAB_KERNEL_BSPLINE4, 4, bspline)                                            \
    ROW("bspline5", IBSTAB_KERNEL_BSPLINE5, 5, bspline)                                            \
    ROW("bspline6", IBSTAB_KERNEL_BSPLINE6, 6, bspline)                                            \
    ROW("ib5", IBSTAB_KERNEL_IB5, 5, ib5)                                                          \
    ROW("ib4w8", IBSTAB_KERNEL_IB4_W8, 8, ib4_w8)                                                  \
    ROW("cubic", IBSTAB_KERNEL_CUBIC, 4, cubic)

/* the widths along a component's own axis and along the others */
#define COMPOSITES(ROW)                                                                            \
    ROW(2, 3) ROW(3, 2) ROW(3, 4) ROW(4, 3) ROW(4, 5) ROW(5, 4) ROW(5, 6) ROW(6, 5) ROW(2, 1)
#define IBSTAB_KERNEL_BSPLINE1 ((ibstab_kernel)KERNEL_BOX)
#define AS_COMPOSITE_NAME(m, n) [IBSTAB_KERNEL_COMPOSITE##m##n] = "composite" #m #n,
#define AS_PARTS(m, n)                                                                             \
    [IBSTAB_KERNEL_COMPOSITE##m##n] = {IBSTAB_KERNEL_BSPLINE##n, IBSTAB_KERNEL_BSPLINE##m},
#define AS_NAME(name, id, width, function) [id] = (name),
#define AS_SHAPE(name, id, width, function) [id] = {width, function},

const char *const kernel_names[KERNEL_COUNT + 1] = {KERNELS(AS_NAME) COMPOSITES(AS_COMPOSITE_NAME)};

static const struct {
    int width;
    void (*weights)(int width, double t, double *weight);
} shapes[KERNEL_BOX + 1] = {[KERNEL_BOX] = {1, bspline}, KERNELS(AS_SHAPE)};

ibstab_kernel kernel_part(ibstab_kernel kernel, bool on_own_axis)
{
    static const ibstab_kernel parts[KERNEL_COUNT][2] = {COMPOSITES(AS_PARTS)};
    return kernel_is_composite(kernel) ? parts[kernel][on_own_axis] : kernel;
}

ibstab_status kernel_check(ibstab_kernel kernel, ibstab_grid layout, ibstab_error *error)
{
    if ((unsigned)kernel >= KERNEL_COUNT || (unsigned)layout > IBSTAB_STAGGERED)
        return INVALID(error, "there is no kernel %d, or no grid %d", (int)kernel, (int)layout);
    if (kernel_is_composite(kernel) && layout != IBSTAB_STAGGERED)
        return INVALID(error, "the kernel %s needs the staggered grid", kernel_names[kernel]);
    return IBSTAB_OK;
}

int kernel_width(ibstab_kernel kernel)
{
    return max_int(shapes[kernel_part(kernel, true)].width,
                   shapes[kernel_part(kernel, false)].width);
}

void kernel_weights(ibstab_kernel kernel, double t, double *weight)
{
    shapes[kernel].weights(shapes[kernel].width, t, weight);
}

double kernel_value(ibstab_kernel kernel, double r)
{
    if ((int)kernel == KERNEL_BOX)
        return r >= -0.5 && r < 0.5;
    const double from_edge = 0.5 * kernel_width(kernel) - fabs(r);
    if (!(from_edge > 0))
        return 0;
    const int piece = (int)from_edge;
    double weight[KERNEL_MAX_WIDTH];
    kernel_weights(kernel, from_edge - piece, weight);
    return weight[piece];
}
