#include "deck/ibamr/datum.h"

#include <limits.h>
#include <string.h>

#include "base/memory.h"

const char *const datum_kind_names[DATUM_KINDS] = {
    "an integer", "a real number", "a complex number", "TRUE or FALSE", "a character",
    "a string",   "a box"};

/* An integer too large for 32 bits wraps, and one too large for a double to count becomes the
 * least. */
static double wrap_integer(double value)
{
    const double period = 0x1p32;
    if (!(fabs(value) < 0x1p63))
        return INT_MIN;
    return trunc(value) - period * floor(trunc(value) / period + 0.5);
}

datum datum_number(datum_kind kind, double complex number)
{
    return (datum){.kind = kind,
                   .number = kind == DATUM_INTEGER ? wrap_integer(creal(number)) : number};
}

static ibstab_status set_number(datum_kind kind, double complex number, datum *result)
{
    *result = datum_number(kind, number);
    return IBSTAB_OK;
}

ibstab_status datum_truth(const datum *value, bool *truth, ibstab_error *error)
{
    if (value->kind != DATUM_BOOLEAN && value->kind != DATUM_INTEGER)
        return INVALID(error, "a condition must be TRUE or FALSE, not %s",
                       datum_kind_names[value->kind]);
    *truth = value->number != 0;
    return IBSTAB_OK;
}

static ibstab_status mismatch(const char *symbol, const datum *left, const datum *right,
                              ibstab_error *error)
{
    return INVALID(error, "'%s' cannot join %s and %s", symbol, datum_kind_names[left->kind],
                   datum_kind_names[right->kind]);
}

/* Two integers give an integer. */
static ibstab_status calculate(const char *symbol, datum *left, const datum *right,
                               ibstab_error *error)
{
    if (!datum_is_number(left) || !datum_is_number(right))
        return mismatch(symbol, left, right, error);
    const datum_kind kind = left->kind > right->kind ? left->kind : right->kind;
    const double complex a = left->number;
    const double complex b = right->number;
    const bool real = kind != DATUM_COMPLEX;
    switch (*symbol) {
    case '+':
        return set_number(kind, a + b, left);
    case '-':
        return set_number(kind, a - b, left);
    case '*':
        return set_number(kind, real ? creal(a) * creal(b) : a * b, left);
    case '/':
        if (b == 0 && kind == DATUM_INTEGER)
            return INVALID(error, "division by zero");
        return set_number(kind, real ? creal(a) / creal(b) : a / b, left);
    default:
        return set_number(kind, real ? pow(creal(a), creal(b)) : cpow(a, b), left);
    }
}

static ibstab_status compare(const char *symbol, const datum *left, const datum *right, bool *holds,
                             ibstab_error *error)
{
    const bool alike =
        left->kind == right->kind || (datum_is_number(left) && datum_is_number(right));
    const bool ordering = *symbol == '<' || *symbol == '>';
    if (!alike || left->kind == DATUM_BOX ||
        (ordering && (left->kind > DATUM_REAL || right->kind > DATUM_REAL)))
        return mismatch(symbol, left, right, error);
    const bool equal = left->kind == DATUM_STRING ? strcmp(left->string, right->string) == 0
                                                  : left->number == right->number;
    if (!ordering)
        *holds = equal == (*symbol == '=');
    else if (equal)
        *holds = symbol[1] == '=';
    else
        *holds = (creal(left->number) < creal(right->number)) == (*symbol == '<');
    return IBSTAB_OK;
}

ibstab_status datum_combine(const char *symbol, datum *left, const datum *right,
                            ibstab_error *error)
{
    if (strchr("+-*/^", *symbol))
        return calculate(symbol, left, right, error);
    bool holds = false;
    if (*symbol == '|' || *symbol == '&') {
        bool other = false;
        TRY(datum_truth(left, &holds, error));
        TRY(datum_truth(right, &other, error));
        holds = *symbol == '|' ? holds || other : holds && other;
    } else {
        TRY(compare(symbol, left, right, &holds, error));
    }
    return set_number(DATUM_BOOLEAN, holds, left);
}

static const struct {
    const char *name;
    double (*of_real)(double);                    /* NULL if the next two serve for reals too */
    double complex (*of_complex)(double complex); /* a function has at most one of these two */
    double (*part_of_complex)(double complex);
} functions[] = {
    {"abs", fabs, NULL, cabs},   {"acos", acos, NULL, NULL},   {"asin", asin, NULL, NULL},
    {"atan", atan, NULL, NULL},  {"ceil", ceil, NULL, NULL},   {"conj", NULL, conj, NULL},
    {"cos", cos, ccos, NULL},    {"cosh", cosh, ccosh, NULL},  {"exp", exp, cexp, NULL},
    {"fabs", fabs, NULL, NULL},  {"floor", floor, NULL, NULL}, {"imag", NULL, NULL, cimag},
    {"int", trunc, NULL, NULL},  {"log", log, clog, NULL},     {"log10", log10, NULL, NULL},
    {"real", NULL, NULL, creal}, {"sin", sin, csin, NULL},     {"sinh", sinh, csinh, NULL},
    {"sqrt", sqrt, csqrt, NULL}, {"tan", tan, NULL, NULL},
};

ibstab_status datum_call(const char *function, datum *value, ibstab_error *error)
{
    size_t i = 0;
    while (i < COUNT_OF(functions) && strcmp(functions[i].name, function) != 0)
        i++;
    if (i == COUNT_OF(functions))
        return INVALID(error, "unknown function '%.60s'", function);
    const datum_kind real_result = strcmp(function, "int") == 0 ? DATUM_INTEGER : DATUM_REAL;
    if (value->kind <= DATUM_REAL && functions[i].of_real)
        return set_number(real_result, functions[i].of_real(creal(value->number)), value);
    if (datum_is_number(value) && functions[i].of_complex)
        return set_number(DATUM_COMPLEX, functions[i].of_complex(value->number), value);
    if (datum_is_number(value) && functions[i].part_of_complex)
        return set_number(DATUM_REAL, functions[i].part_of_complex(value->number), value);
    return INVALID(error, "%s cannot take %s", function, datum_kind_names[value->kind]);
}
