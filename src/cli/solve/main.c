#include "cli/solve/commands.h"

int main(int argc, char **argv)
{
    return program_main(&solve_program, argc, argv);
}
