#include "deck/ibamr/formula.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "base/decimal.h"
#include "base/system.h"

#ifndef IBSTAB_MUPARSER_FOLDER
#define IBSTAB_MUPARSER_FOLDER NULL
#endif

/* The part of muParser's C interface that is used. It is loaded when a formula first needs it. */
static struct {
    bool is_loaded;
    void *(*create)(int base_type);
    void (*release)(void *parser);
    void (*define_constant)(void *parser, const char *name, double value);
    void (*define_variable)(void *parser, const char *name, double *value);
    void (*set_expression)(void *parser, const char *text);
    double (*evaluate)(void *parser);
    int (*has_error)(void *parser);
    const char *(*error_message)(void *parser);
} muparser;

/* It keeps its messages and its table of errors in static variables. */
static pthread_mutex_t muparser_lock = PTHREAD_MUTEX_INITIALIZER;

static bool load_muparser(void)
{
    const char *folder = IBSTAB_MUPARSER_FOLDER;
    if (muparser.is_loaded || !folder)
        return muparser.is_loaded;
    void *library = system_open_library(folder, "muparser");
    return muparser.is_loaded =
               system_find_function(library, "mupCreate", &muparser.create) &&
               system_find_function(library, "mupRelease", &muparser.release) &&
               system_find_function(library, "mupDefineConst", &muparser.define_constant) &&
               system_find_function(library, "mupDefineVar", &muparser.define_variable) &&
               system_find_function(library, "mupSetExpr", &muparser.set_expression) &&
               system_find_function(library, "mupEval", &muparser.evaluate) &&
               system_find_function(library, "mupError", &muparser.has_error) &&
               system_find_function(library, "mupGetErrorMsg", &muparser.error_message);
}

/* A number, or the name of one in the same block; NaN for any other formula. */
static double constant_of(const entry *block, const char *text)
{
    char plain[2 * DECIMAL_SIZE];
    size_t length = 0;
    for (const char *c = text; *c; c++) {
        if (length + 1 == sizeof plain)
            return NAN;
        if (!strchr(" \t()", *c))
            plain[length++] = *c;
    }
    plain[length] = '\0';
    double value = 0;
    if (decimal_parse(plain, &value))
        return value;
    const entry *e = database_find(block, plain + (*plain == '-'));
    const bool is_number = e && e->values && e->count == 1 && e->values->kind <= DATUM_REAL;
    return is_number ? (*plain == '-' ? -1 : 1) * creal(e->values->number) : NAN;
}

/* IBAMR takes many spellings, such as X_LOWER_0, x_lower0 and xLower0. */
static void define_corner(void *parser, const char *const spellings[3], int axis, double value)
{
    static const char *const starts[] = {"X_", "x_", "X", "x"};
    for (size_t start = 0; start < COUNT_OF(starts); start++)
        for (int i = 0; i < 6; i++) {
            char name[32];
            snprintf(name, sizeof name, "%s%s%s%d", starts[start], spellings[i / 2],
                     i % 2 ? "_" : "", axis);
            muparser.define_constant(parser, name, value);
        }
}

static void define_names(formula *f, const entry *block, const ibamr_domain *domain)
{
    static const char *const pi[] = {"pi", "Pi", "PI"};
    static const char *const coordinate[] = {"X", "x", "X_", "x_"};
    for (size_t i = 0; i < COUNT_OF(pi); i++)
        muparser.define_constant(f->parser, pi[i], M_PI);
    for (int axis = 0; axis < domain->dim; axis++) {
        define_corner(f->parser, (const char *const[]){"LOWER", "Lower", "lower"}, axis,
                      domain->low.at[axis]);
        define_corner(f->parser, (const char *const[]){"UPPER", "Upper", "upper"}, axis,
                      domain->high.at[axis]);
    }
    for (const entry *e = block->database->newest; e; e = e->older)
        if (e->values && e->count == 1 && e->values->kind <= DATUM_REAL && e->parent == block &&
            database_find(block, e->name) == e)
            muparser.define_constant(f->parser, e->name, creal(e->values->number));
    muparser.define_variable(f->parser, "T", &f->time);
    muparser.define_variable(f->parser, "t", &f->time);
    for (int axis = 0; axis < domain->dim; axis++)
        for (size_t i = 0; i < COUNT_OF(coordinate); i++) {
            char name[16];
            snprintf(name, sizeof name, "%s%d", coordinate[i], axis);
            muparser.define_variable(f->parser, name, &f->position.at[axis]);
        }
}

static ibstab_status parse(formula *f, const char *text, const entry *block,
                           const ibamr_domain *domain, ibstab_error *reason)
{
    enum {
        FLOATING_POINT = 0,
        LONGEST_FORMULA = 1500 /* its messages, which quote it, have 2 kB */
    };
    if (!load_muparser())
        return INVALID(reason, "this ibstab was built without muParser");
    if (strlen(text) > LONGEST_FORMULA)
        return INVALID(reason, "it has more than %d characters", LONGEST_FORMULA);
    f->parser = muparser.create(FLOATING_POINT);
    if (!f->parser)
        return NO_MEMORY(reason);
    define_names(f, block, domain);
    muparser.set_expression(f->parser, text);
    muparser.evaluate(f->parser);
    return muparser.has_error(f->parser)
               ? INVALID(reason, "muParser says: %.200s", muparser.error_message(f->parser))
               : IBSTAB_OK;
}

bool formula_prepare(formula *f, const char *text, const entry *block, const ibamr_domain *domain,
                     ibstab_error *reason)
{
    *f = (formula){.constant = constant_of(block, text)};
    if (!isnan(f->constant))
        return true;
    pthread_mutex_lock(&muparser_lock);
    const bool is_parsed = parse(f, text, block, domain, reason) == IBSTAB_OK;
    pthread_mutex_unlock(&muparser_lock);
    if (!is_parsed)
        formula_release(f);
    return is_parsed;
}

void formula_release(formula *f)
{
    if (f->parser)
        muparser.release(f->parser);
    f->parser = NULL;
}

double formula_value(formula *f, vec position, double time)
{
    f->position = position;
    f->time = time;
    return f->parser ? muparser.evaluate(f->parser) : f->constant;
}
