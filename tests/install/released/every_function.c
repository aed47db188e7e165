/* Calls every function of release 1.0.0, whose headers are beside this file and never change. */
#include <ibstab/ibstab.h>
#include <math.h>
#include <string.h>

static int sheet_fails(void)
{
    ibstab_sheet *s = NULL;
    double dt = 0;
    const int failed = ibstab_sheet_create(3, 32, 2, 1, 1, &s, NULL) ||
                       ibstab_sheet_set_scheme(s, IBSTAB_KERNEL_IB4, IBSTAB_COLLOCATED, NULL) ||
                       ibstab_sheet_set_force(s, 8e4, 0, 0, 0, NULL) ||
                       ibstab_sheet_set_shift(s, NULL, NULL) ||
                       ibstab_sheet_critical_step(s, &dt, NULL);
    ibstab_sheet_destroy(s);
    return failed || fabs(8e4 * dt * dt * 32 - 32.0 / 3) > 1e-9;
}

/* With every point anchored, only the mass is left: a plain oscillator. */
static int structure_fails(void)
{
    const double x[] = {0, 0, 0.1, 0, 0.2, 0};
    const int points[] = {0, 1, 2};
    const double fifty = 50;
    const double two = 2;
    ibstab_structure *s = NULL;
    ibstab_error error;
    double dt = 0;
    int point = -1;
    const int failed =
        ibstab_structure_create(2, 3, x, 0.1, 1, &s, &error) ||
        ibstab_structure_critical_step(s, &dt, &error) != IBSTAB_INVALID ||
        error.status != IBSTAB_INVALID ||
        ibstab_structure_set_scheme(s, IBSTAB_KERNEL_BSPLINE6, IBSTAB_STAGGERED, &error) ||
        ibstab_structure_set_mesh(s, NULL, NULL, NULL, &error) ||
        ibstab_structure_set_tolerance(s, 1e-8, &error) ||
        ibstab_structure_set_threads(s, 1, &error) ||
        ibstab_structure_add_springs(s, 1, points, &fifty, NULL, &error) ||
        ibstab_structure_add_beams(s, 1, points, &fifty, &error) ||
        ibstab_structure_add_targets(s, 1, points, &fifty, NULL, &error) ||
        ibstab_structure_add_masses(s, 1, points + 2, &fifty, &two, &error) ||
        ibstab_structure_add_anchors(s, 3, points, &error) || ibstab_structure_move(s, x, &error) ||
        ibstab_structure_critical_step(s, &dt, &error) ||
        ibstab_structure_explain(s, NULL, &point, NULL, &error);
    ibstab_structure_destroy(s);
    return failed || point != 2 || fabs(dt - 2 / sqrt(fifty / two)) > 1e-9;
}

int main(void)
{
    return sheet_fails() || structure_fails() || ibstab_version()[0] != '1' ||
           strcmp(ibstab_status_text(IBSTAB_OK), "success") != 0;
}
