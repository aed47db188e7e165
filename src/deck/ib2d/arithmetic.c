#include "deck/ib2d/arithmetic.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"

typedef struct {
    const char *at;
    int depth;
    ibstab_error *error;
} parser;

static const struct {
    const char *name;
    double (*function)(double); /* NULL for a constant */
    double value;
} known[] = {
    {"pi", NULL, M_PI},  {"true", NULL, 1}, {"false", NULL, 0},  {"sqrt", sqrt, 0},
    {"exp", exp, 0},     {"log", log, 0},   {"log2", log2, 0},   {"log10", log10, 0},
    {"sin", sin, 0},     {"cos", cos, 0},   {"tan", tan, 0},     {"abs", fabs, 0},
    {"floor", floor, 0}, {"ceil", ceil, 0}, {"round", round, 0},
};

static ibstab_status sum(parser *p, double *value);

/* Consumes and returns the next character if it is one of `symbols`. On scalars, .* is just *. */
static char take(parser *p, const char *symbols)
{
    p->at += strspn(p->at, " \t");
    const char *symbol = p->at + (p->at[0] == '.' && p->at[1] && strchr("*/^", p->at[1]));
    if (!*symbol || !strchr(symbols, *symbol))
        return '\0';
    p->at = symbol + 1;
    return *symbol;
}

static ibstab_status unexpected(const parser *p)
{
    if (*p->at == ',')
        return INVALID(p->error, "it has a comma; write a decimal point");
    if (!*p->at)
        return INVALID(p->error, "it ends too soon");
    return INVALID(p->error, "'%.20s' is not a finite number or plain arithmetic", p->at);
}

static ibstab_status parenthesis(parser *p, double *value)
{
    if (!take(p, "("))
        return unexpected(p);
    if (++p->depth > ARITHMETIC_MAX_NESTING)
        return INVALID(p->error, "parentheses may be nested at most %d deep",
                       ARITHMETIC_MAX_NESTING);
    TRY(sum(p, value));
    p->depth--;
    return take(p, ")") ? IBSTAB_OK : unexpected(p);
}

static ibstab_status primary(parser *p, double *value)
{
    size_t length = decimal_scan(p->at, value);
    p->at += length;
    if (length > 0)
        return IBSTAB_OK;
    while (isalnum((unsigned char)p->at[length]) || p->at[length] == '_')
        length++;
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (strlen(known[i].name) == length && strncmp(known[i].name, p->at, length) == 0) {
            p->at += length;
            *value = known[i].value;
            if (known[i].function) {
                TRY(parenthesis(p, value));
                *value = known[i].function(*value);
            }
            return IBSTAB_OK;
        }
    return parenthesis(p, value);
}

static double signs(parser *p)
{
    double sign = 1;
    for (char symbol = take(p, "+-"); symbol; symbol = take(p, "+-"))
        sign *= symbol == '-' ? -1 : 1;
    return sign;
}

/* In MATLAB, -2^2 is -4 and 2^3^2 is 64. */
static ibstab_status factor(parser *p, double *value)
{
    const double sign = signs(p);
    TRY(primary(p, value));
    while (take(p, "^")) {
        const double exponent_sign = signs(p);
        double exponent = 0;
        TRY(primary(p, &exponent));
        *value = pow(*value, exponent_sign * exponent);
    }
    *value *= sign;
    return IBSTAB_OK;
}

static ibstab_status product(parser *p, double *value)
{
    TRY(factor(p, value));
    for (char symbol = take(p, "*/"); symbol; symbol = take(p, "*/")) {
        double right = 0;
        TRY(factor(p, &right));
        if (symbol == '/' && right == 0)
            return INVALID(p->error, "division by zero");
        *value = symbol == '*' ? *value * right : *value / right;
    }
    return IBSTAB_OK;
}

static ibstab_status sum(parser *p, double *value)
{
    TRY(product(p, value));
    for (char symbol = take(p, "+-"); symbol; symbol = take(p, "+-")) {
        double right = 0;
        TRY(product(p, &right));
        *value += symbol == '+' ? right : -right;
    }
    return IBSTAB_OK;
}

ibstab_status arithmetic_evaluate(const char *text, double *value, ibstab_error *error)
{
    parser p = {text, 0, error};
    TRY(sum(&p, value));
    if (*p.at)
        return unexpected(&p);
    return isfinite(*value) ? IBSTAB_OK : INVALID(error, "its value is not a finite real number");
}
