#include "spectrum/arnoldi.h"

#include <arpack.h>
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"

/* ARPACK keeps its state between calls in static variables, so one search at a time may use it. */
static struct {
    pthread_mutex_t lock;
    pthread_cond_t freed;
    bool is_taken;
    pthread_t user;
} arpack = {.lock = PTHREAD_MUTEX_INITIALIZER, .freed = PTHREAD_COND_INITIALIZER};

/* Odd while the lock's holder is in a product that calls foreign code, which might be waiting for
 * us. */
static atomic_ulong foreign_products;
enum { PATIENCE_SECONDS = 5 };

enum { MAX_BASIS = 96, WORK_SIZE = 3 * MAX_BASIS * MAX_BASIS + 6 * MAX_BASIS };
enum { PATIENCE = 25 }; /* restarts before the basis grows */
static const double MAX_GROWN_BASIS_BYTES = 2e8;

/* The names are those of ARPACK's manual. */
typedef struct {
    a_int n, ncv, restarts, iparam[11], ipntr[14];
    double *resid, *v, *workd, *workl, *z;
    double scale; /* brings the eigenvalue near 1, since ARPACK's test is absolute for tiny ones */
} workspace;

static const char *wanted(const arnoldi_problem *p)
{
    return p->most_imaginary ? "LI" : "LR";
}

static void pack(const arnoldi_problem *p, const vec *x, double factor, double *packed)
{
    for (int i = 0; i < p->nodes; i++)
        for (int axis = 0; axis < p->dim; axis++)
            *packed++ = factor * x[i].at[axis];
}

static void unpack(const arnoldi_problem *p, const double *packed, vec *x)
{
    for (int i = 0; i < p->nodes; i++)
        for (int axis = 0; axis < p->dim; axis++)
            x[i].at[axis] = *packed++;
}

/* The pair's two vectors serve as scratch. Returns false if the product is not finite. */
static bool multiply(const arnoldi_problem *p, workspace *w, eigenpair *pair)
{
    const size_t n = (size_t)w->n;
    const double *x = w->workd + w->ipntr[0] - 1;
    double *y = w->workd + w->ipntr[1] - 1;
    unpack(p, x, pair->real_part);
    foreign_products += p->is_foreign;
    p->apply(p->context, pair->real_part, pair->imaginary_part);
    foreign_products += p->is_foreign;
    if (w->scale == 0) {
        const double size =
            largest_entry((double *)pair->imaginary_part, (size_t)p->nodes * MAX_DIM);
        w->scale = isnormal(size) ? largest_entry(x, n) / size : 1;
    }
    memset(y, 0, n * sizeof *y);
    pack(p, pair->imaginary_part, w->scale, y);
    return isfinite(dot(y, y, n));
}

static ibstab_status iterate(const arnoldi_problem *p, workspace *w, eigenpair *pair,
                             ibstab_error *error)
{
    a_int request = 0;
    a_int info = 1;   /* start from resid */
    w->iparam[0] = 1; /* exact shifts */
    w->iparam[2] = w->restarts;
    w->iparam[6] = 1; /* a standard problem */
    for (;;) {
        dnaupd_c(&request, "I", w->n, wanted(p), 1, p->tolerance, w->resid, w->ncv, w->v, w->n,
                 w->iparam, w->ipntr, w->workd, w->workl, WORK_SIZE, &info);
        if (request != 1 && request != -1)
            break;
        if (!multiply(p, w, pair))
            return INVALID(
                error, "stiffness over density is beyond the range of a double; change the units");
    }
    if (info == -9) /* the first product was zero */
        return NO_LIMIT(error,
                        "no elastic force acts on a point that can move, so no step is unstable");
    if (info < 0 || w->iparam[4] < 1) {
        unpack(p, w->v, pair->real_part); /* the start vector, as the restarts have refined it */
        return FAIL(error, IBSTAB_NOT_CONVERGED,
                    "the top eigenvalue did not converge (ARPACK's code %d), so there is no answer",
                    info);
    }
    return IBSTAB_OK;
}

static ibstab_status extract(const arnoldi_problem *p, workspace *w, eigenpair *pair,
                             ibstab_error *error)
{
    a_int select[MAX_BASIS] = {0};
    double re[MAX_BASIS] = {0};
    double im[MAX_BASIS] = {0};
    double workev[3 * MAX_BASIS];
    a_int info = 0;
    dneupd_c(1, "A", select, re, im, w->z, w->n, 0, 0, workev, "I", w->n, wanted(p), 1,
             p->tolerance, w->resid, w->ncv, w->v, w->n, w->iparam, w->ipntr, w->workd, w->workl,
             WORK_SIZE, &info);
    if (info != 0)
        return FAIL(error, IBSTAB_NOT_CONVERGED, "ARPACK gave no eigenvector (its code %d)", info);
    pair->re = re[0] / w->scale;
    pair->im = im[0] / w->scale;
    if (pair->im == 0)
        memset(w->z + w->n, 0, (size_t)w->n * sizeof *w->z);
    unpack(p, w->z, pair->real_part);
    unpack(p, w->z + w->n, pair->imaginary_part);
    return IBSTAB_OK;
}

static ibstab_status lock_arpack(ibstab_error *error)
{
    pthread_mutex_lock(&arpack.lock);
    bool is_stuck = arpack.is_taken && pthread_equal(arpack.user, pthread_self());
    while (arpack.is_taken && !is_stuck) {
        const unsigned long before = foreign_products;
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_sec += PATIENCE_SECONDS;
        is_stuck = pthread_cond_timedwait(&arpack.freed, &arpack.lock, &deadline) == ETIMEDOUT &&
                   before % 2 == 1 && foreign_products == before;
    }
    if (!is_stuck) {
        arpack.is_taken = true;
        arpack.user = pthread_self();
    }
    pthread_mutex_unlock(&arpack.lock);
    if (is_stuck)
        return FAIL(error, IBSTAB_BUSY,
                    "ARPACK is not re-entrant, and is waiting for a callback; ask from outside it");
    return IBSTAB_OK;
}

static void unlock_arpack(void)
{
    pthread_mutex_lock(&arpack.lock);
    arpack.is_taken = false;
    pthread_cond_signal(&arpack.freed);
    pthread_mutex_unlock(&arpack.lock);
}

static ibstab_status attempt(const arnoldi_problem *p, workspace w, eigenpair *pair,
                             ibstab_error *error)
{
    const size_t n = (size_t)w.n;
    pool memory = {0};
    w.resid = POOL_ARRAY(&memory, double, n);
    w.v = POOL_ARRAY(&memory, double, n *(size_t)w.ncv);
    w.workd = POOL_ARRAY(&memory, double, 3 * n);
    w.workl = POOL_ARRAY(&memory, double, WORK_SIZE);
    w.z = POOL_ARRAY(&memory, double, 3 * n);
    ibstab_status status = memory.failed ? NO_MEMORY(error) : lock_arpack(error);
    if (status == IBSTAB_OK) {
        pack(p, pair->real_part, 1, w.resid);

        status = iterate(p, &w, pair, error);
        if (status == IBSTAB_OK)
            status = extract(p, &w, pair, error);
        unlock_arpack();
    }
    pool_release(&memory);
    return status;
}

ibstab_status arnoldi_solve(const arnoldi_problem *p, eigenpair *pair, ibstab_error *error)
{
    /* ARPACK needs three unknowns or more, so a single point in 2D is padded with zeros. */
    const int n = max_int(p->nodes * p->dim, 4);
    const double affordable = fmax(ARNOLDI_BASIS, MAX_GROWN_BASIS_BYTES / sizeof(double) / n);
    const int largest = (int)fmin(min_int(n, MAX_BASIS), affordable);
    int products = 0; /* a restart renews half of the basis */
    for (int basis = min_int(p->basis, n);; basis = min_int(2 * basis, largest)) {
        const int left = max_int(1, 2 * (p->max_products - products) / basis);
        const bool last = basis == largest || left <= PATIENCE;
        const ibstab_status status = attempt(
            p, (workspace){.n = n, .ncv = basis, .restarts = last ? left : PATIENCE}, pair, error);
        if (last || status != IBSTAB_NOT_CONVERGED)
            return status;
        products += PATIENCE * basis / 2;
    }
}
