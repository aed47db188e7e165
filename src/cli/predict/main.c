#include "cli/predict/commands.h"

int main(int argc, char **argv)
{
    return program_main(&predict_program, argc, argv);
}
