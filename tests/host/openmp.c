/* A host that links FFTW's OpenMP library, and uses handles and FFTW itself on several threads. */
#include <fftw3.h>
#include <ibstab/ibstab.h>
#include <math.h>

enum { ROUNDS = 40 };

static double ask(int cells)
{
    ibstab_structure *s = NULL;
    double dt = 0;
    ibstab_structure_create(2, 1, (const double[]){0.3, 0.4}, 1, 1, &s, NULL);
    ibstab_structure_set_mesh(s, NULL, NULL, (const int[]){cells, cells}, NULL);
    ibstab_structure_add_targets(s, 1, (const int[]){0}, (const double[]){1}, NULL, NULL);
    ibstab_structure_solve(s, &dt, NULL, NULL);
    ibstab_structure_destroy(s);
    return dt;
}

static void plan_for_itself(int length)
{
    fftw_complex data[2 * ROUNDS];
    ibstab_fftw_lock();
    fftw_destroy_plan(fftw_plan_dft_1d(length, data, data, FFTW_FORWARD, FFTW_ESTIMATE));
    ibstab_fftw_unlock();
}

int main(void)
{
    double together[ROUNDS];
    fftw_init_threads();
#pragma omp parallel for num_threads(4) schedule(static, 1)
    for (int i = 0; i < ROUNDS; i++) {
        together[i] = ask(10 + i);
        plan_for_itself(10 + i);
    }
    fftw_cleanup_threads(); /* allowed, since no handle is left */
    for (int i = 0; i < ROUNDS; i++)
        if (!(fabs(together[i] / ask(10 + i) - 1) < 1e-12))
            return 1;
    return 0;
}
