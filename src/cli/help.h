/* --help, written from the tables of commands and options. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/command.h"

void help_program(const program *app);
void help_command(const program *app, const command *chosen);

#endif
