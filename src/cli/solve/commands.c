#include "cli/solve/commands.h"

#include <stddef.h>

const program solve_program = {
    .name = "ibstab-solve",
    .summary = "Measures the largest stable time step by simulating.",
    .commands =
        (const command *const[]){
            &solve_bisect_target, &solve_bisect_membrane, &solve_bisect_deck, &solve_run_target,
            &solve_run_membrane, &solve_run_deck, &solve_rehearse_deck, &solve_table_target_h,
            &solve_table_target_p, &solve_table_norms, &solve_table_poiseuille,
            &solve_table_membrane_h, &solve_table_membrane_noise, &solve_table_membrane_shape,
            &solve_table_ripple, &solve_table_channels, NULL},
};
