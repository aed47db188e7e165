/* The two input languages. Whole decks are tested through the programs, in tests/cli. */

#include "check.h"
#include "deck/ib2d/arithmetic.h"
#include "deck/ibamr/input.h"

typedef struct {
    const char *text;
    double value;
} valued;

typedef struct {
    const char *text, *words;
} faulty;

Test(deck, ib2d_values_follow_matlab)
{
    const valued cases[] = {{"1/2", 0.5},  {"2*pi", 2 * M_PI},     {"-2^2", -4},
                            {"2^3^2", 64}, {"2^-1", 0.5},          {"1 - 2 - 3", -4},
                            {"8/2/2", 2},  {"sqrt(1 + 3)*(2)", 4}, {"3.*2", 6},
                            {"(3).^2", 9}, {"+1e-3", 1e-3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double value = 0;
        MUST(arithmetic_evaluate(cases[i].text, &value, error));
        CLOSE(value, cases[i].value, 1e-15);
    }
    const faulty faults[] = {{"0,01", "comma"},       {"1/0", "division by zero"}, {"NaN", "NaN"},
                             {"(1", "ends too soon"}, {"system('ls')", "system"},  {"1 2", "'2'"},
                             {"sqrt(-1)", "finite"},  {"", "ends too soon"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        REFUSES(arithmetic_evaluate(faults[i].text, &(double){0}, error), faults[i].words);
}

static ibstab_status value_of_x(const char *text, double *value, ibstab_error *error)
{
    deck d = {.input = "input", .folder = ""};
    const entry *root = NULL;
    ibstab_status status = ibamr_parse(&d, text, &root, error);
    if (status == IBSTAB_OK)
        status = database_reals(root, "x", 1, value, error);
    deck_release(&d);
    return status;
}

Test(deck, ibamr_values_follow_its_grammar)
{
    const valued cases[] = {{"x = 3/2", 1},
                            {"x = -3/2", -1},
                            {"x = 3/2.0", 1.5},
                            {"x = 2^-1", 0},
                            {"x = -2^2", 4},
                            {"a = 2 x = -a^2", 4},
                            {"x = 2^3^2", 512},
                            {"x = 7 - 2 - 1", 4},
                            {"x = 1 + 2*3", 7},
                            {"x = int(2.9)/4", 0},
                            {"x = ceil(1.2)/4", 0.5},
                            {"x = abs(-1)/2", 0.5},
                            {"a = 1, 2.5 x = a[0]/2", 0.5},
                            {"x = imag((1, 2)*(0, 1))", 1},
                            {"x = (!1 > 2 && TRUE ? 5 : 6)", 5},
                            {"x = (FALSE || 2 <= 2 ? 1 : 1/0)", 1},
                            {"x = (\"a\" + \"b\" == \"ab\" ? 1 : 0)", 1},
                            {"x = ('a' != 'a' ? 1 : 0)", 0},
                            {"a = 1 b { a = 2 } x = a", 1},
                            {"x = 1; x = x + 1", 2},
                            {"x = 10000000000", 1410065408},
                            {"a = 1.0/0.0 b = 1e999 x = 1/a", 0},
                            {"x /* c\n */ = // d\n 1e1", 10}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double value = -99;
        MUST(value_of_x(cases[i].text, &value, error));
        cr_assert_eq(value, cases[i].value, "%s gave %g", cases[i].text, value);
    }
}

Test(deck, ibamr_faults_name_their_line)
{
    const faulty faults[] = {{"N = 4\nx = N-1", "input:2: syntax error"},
                             {"\n\nx = y", "input:3: unknown name 'y'"},
                             {"b { a = 1 }\nx = a", "input:2: unknown name"},
                             {"x = 1/0", "input:1: division by zero"},
                             {"x = +1", "expected a value"},
                             {"a = 1, 2 x = a", "has 2 values"},
                             {"a = 1 x = a[1]", "indices 0 to 0"},
                             {"a = 1, \"s\"", "mixes"},
                             {"x = 1.0/0.0", "input:1: x is not a finite"},
                             {"x = f(1)", "unknown function"},
                             {"\nb {", "input:2: syntax error: the block b"},
                             {"}", "syntax error"},
                             {"/* \n", "input:1: this comment"},
                             {"a = \"s\nx = 1", "not closed"},
                             {"x = TRUE", "must be a real number"},
                             {"x = 0,5", "comma"},
                             {"a = [(0, 0), (1, 1, 1)]", "differ"},
                             {"#include \"no such file\"", "input:1: #include: cannot read"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        REFUSES(value_of_x(faults[i].text, &(double){0}, error), faults[i].words);
}
