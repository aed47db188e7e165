/* The linker sends the project's allocations through here, so that each in turn can fail. */
#include <ibstab/ibstab.h>
#include <stdlib.h>

#include "check.h"
#include "deck/text.h"
#include "judge/finding.h"
#include "solver/bisect.h"
#include "support/scratch.h"

static long allocations, doomed = -1;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker dictates these names. */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *old, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    return allocations++ == doomed ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size)
{
    return allocations++ == doomed ? NULL : __real_realloc(old, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void fail_each_allocation(ibstab_status (*work)(ibstab_error *error))
{
    doomed = -1;
    allocations = 0;
    MUST(work(error));
    const long total = allocations;
    cr_assert_gt(total, 10);
    for (doomed = 0; doomed < total; doomed++) {
        allocations = 0;
        FAILS(work(error), IBSTAB_NO_MEMORY, "out of memory");
    }
    doomed = -1;
}

static ibstab_status predict_deck(ibstab_error *error)
{
    deck d;
    finding f;
    const deck_options options = deck_as_written();
    ibstab_status status = deck_read(".", &options, &d, error);
    if (status == IBSTAB_OK)
        status = finding_make(&d,
                              &(question){.safety = 0.8,
                                          .search.threads = 1,

                                          .wants_remedy = true,
                                          .dt = 1},
                              &f, error);
    deck_release(&d);
    return status;
}

Test(allocation, any_failure_in_reading_and_predicting_is_an_error)
{
    const char *const bundles[] = {SEEDS "/ib2d/every-element", SEEDS "/ibamr/every-element",
                                   SEEDS "/ib2d/media", SEEDS "/ibamr/sides"};
    for (size_t i = 0; i < COUNT_OF(bundles); i++) {
        text_file text;
        MUST(text_load(bundles[i], TEXT_MAX_INPUT, &text, error));
        const scratch_path folder = scratch_enter();
        scratch_write(text.bytes, strlen(text.bytes));
        free(text.bytes);
        fail_each_allocation(predict_deck);
        scratch_remove(&folder);
    }
}

static problem band;

static ibstab_status bisect_band(ibstab_error *error)
{
    return bisect(&band, &(trial_options){.seed = 1}, 0.1, &(bracket){0}, error);
}

Test(allocation, any_failure_in_a_bisection_is_an_error)
{
    band = shape_band(8, 10);
    fail_each_allocation(bisect_band);
    structure_release(&band.structure);
}

static ibstab_status ask_library(ibstab_error *error)
{
    ibstab_structure *s = NULL;
    ibstab_status status = ibstab_structure_create(2, 1, (const double[2]){0}, 1, 1, &s, error);
    if (status == IBSTAB_OK)
        status =
            ibstab_structure_add_targets(s, 1, (const int[]){0}, (const double[]){1}, NULL, error);
    if (status == IBSTAB_OK)
        status = ibstab_structure_critical_step(s, &(double){0}, error);
    ibstab_structure_destroy(s);
    return status;
}

Test(allocation, any_failure_in_the_library_is_an_error)
{
    fail_each_allocation(ask_library);
}

Test(allocation, a_step_allocates_nothing)
{
    band = shape_band(8, 10);
    solver *s = NULL;
    MUST(solver_create(&band, &(solver_options){.physics = PHYSICS_FULL}, &s, error));
    allocations = 0;
    solver_step(s, 1e-3);
    cr_assert_eq(allocations, 0);
    solver_destroy(s);
    structure_release(&band.structure);
}
