#ifndef CLI_PREDICT_COMMANDS_H
#define CLI_PREDICT_COMMANDS_H

#include "cli/command.h"

#define VERDICT_OPTIONS WITH(DT), WITH(SAFETY), WITH(CHECK), WITH(VERBOSE)

extern const command predict_deck, predict_target, predict_membrane;
extern const command predict_kernel, predict_phi, predict_a, predict_b;
extern const command predict_c_target, predict_c_membrane;
extern const command predict_table_ratio, predict_table_wavenumbers;

extern const program predict_program;

#endif
