#include "cli/predict/commands.h"

#include <stddef.h>

const program predict_program = {
    .name = "ibstab-predict",
    .summary = "Calculates the largest stable time step of an immersed boundary simulation.",
    .for_path = &predict_deck,
    .commands = (const command *const[]){&predict_deck, &predict_target, &predict_membrane,
                                         &predict_kernel, &predict_phi, &predict_a, &predict_b,
                                         &predict_c_target, &predict_c_membrane,
                                         &predict_table_ratio, &predict_table_wavenumbers, NULL},
};
