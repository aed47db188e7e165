#ifndef CLI_SOLVE_COMMANDS_H
#define CLI_SOLVE_COMMANDS_H

#include "cli/command.h"

extern const command solve_bisect_target, solve_bisect_membrane, solve_bisect_deck;
extern const command solve_rehearse_deck;
extern const command solve_run_target, solve_run_membrane, solve_run_deck;
extern const command solve_table_target_h, solve_table_target_p, solve_table_norms;
extern const command solve_table_membrane_h, solve_table_membrane_noise, solve_table_ripple;
extern const command solve_table_poiseuille, solve_table_channels, solve_table_membrane_shape;

extern const program solve_program;

#endif
