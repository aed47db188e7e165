#include "deck/ibamr/expression.h"

#include <string.h>

/* Weakest first. Unlike in C, ! is weaker than a comparison, and a sign is stronger than ^. */
typedef enum {
    RANK_OR,
    RANK_AND,
    RANK_NOT,
    RANK_COMPARE,
    RANK_ADD,
    RANK_MULTIPLY,
    RANK_POWER,
    RANK_SIGN
} rank;

typedef struct {
    const char *symbol;
    rank rank;
} binary_operator;

static const binary_operator operators[] = {
    {"||", RANK_OR},     {"&&", RANK_AND},     {"==", RANK_COMPARE}, {"!=", RANK_COMPARE},
    {"<", RANK_COMPARE}, {"<=", RANK_COMPARE}, {">", RANK_COMPARE},  {">=", RANK_COMPARE},
    {"+", RANK_ADD},     {"-", RANK_ADD},      {"*", RANK_MULTIPLY}, {"/", RANK_MULTIPLY},
    {"^", RANK_POWER},
};

static ibstab_status read_ranked(expression_reader *r, rank weakest, datum *value);

/* Gives a computation's failure its place, or forgives it where the result is not used. */
static ibstab_status computed(const expression_reader *r, place where, ibstab_status status)
{
    if (status == IBSTAB_OK || r->untaken)
        return IBSTAB_OK;
    error_prefix(r->lexer.error, "%s:%d: ", where.path, where.line);
    return status;
}

static ibstab_status copy_token(expression_reader *r, int quotes, const char **text)
{
    const token *t = &r->lexer.token;
    *text = pool_format(&r->lexer.deck->memory, "%.*s", t->length - 2 * quotes, t->text + quotes);
    return *text ? lexer_advance(&r->lexer) : NO_MEMORY(r->lexer.error);
}

ibstab_status expression_name(expression_reader *r, const char **name)
{
    return r->lexer.token.kind == TOKEN_NAME ? copy_token(r, 0, name)
                                             : SYNTAX_ERROR(&r->lexer, "a name");
}

static ibstab_status read_real(expression_reader *r, double *real)
{
    const place where = r->lexer.token.where;
    datum value;
    TRY(expression_read(r, &value));
    if (value.kind > DATUM_REAL)
        return BAD_PLACE(r->lexer.error, where, "expected a real number, not %s",
                         datum_kind_names[value.kind]);
    *real = creal(value.number);
    return IBSTAB_OK;
}

static ibstab_status read_variable(expression_reader *r, const char *name, place where,
                                   datum *value)
{
    lexer *l = &r->lexer;
    const entry *e = NULL;
    for (const entry *block = r->scope; block && !(e && e->values); block = block->parent)
        e = database_find(block, name);
    if (!e || !e->values)
        return BAD_PLACE(l->error, where,
                         "unknown name '%.60s'; a variable must be defined before it is used",
                         name);
    double index = 0;
    if (lexer_at(l, "[")) {
        TRY(lexer_advance(l));
        TRY(read_real(r, &index));
        TRY(lexer_expect(l, "]"));
    } else if (e->count > 1) {
        return BAD_PLACE(l->error, where, "'%.60s' has %d values; choose one, as in %.60s[0]", name,
                         e->count, name);
    }
    if (!(index >= 0 && index < e->count))
        return BAD_PLACE(l->error, where, "'%.60s' has the indices 0 to %d, not %g", name,
                         e->count - 1, index);
    *value = e->values[(int)index];
    value->variable = e->count == 1 ? e : NULL;
    return IBSTAB_OK;
}

static ibstab_status read_named(expression_reader *r, datum *value)
{
    lexer *l = &r->lexer;
    const place where = l->token.where;
    if (lexer_at(l, "TRUE") || lexer_at(l, "FALSE")) {
        *value = (datum){.kind = DATUM_BOOLEAN, .number = lexer_at(l, "TRUE")};
        return lexer_advance(l);
    }
    const char *name = NULL;
    TRY(expression_name(r, &name));
    if (!lexer_at(l, "("))
        return read_variable(r, name, where, value);
    TRY(lexer_advance(l));
    TRY(expression_read(r, value));
    TRY(computed(r, where, datum_call(name, value, l->error)));
    return lexer_expect(l, ")");
}

static ibstab_status read_branch(expression_reader *r, const char *opening, bool taken,
                                 datum *value)
{
    datum unused;
    TRY(lexer_expect(&r->lexer, opening));
    r->untaken += !taken;
    TRY(expression_read(r, taken ? value : &unused));
    r->untaken -= !taken;
    return IBSTAB_OK;
}

/* (a), (re, im) or (c ? a : b) */
static ibstab_status read_parenthesis(expression_reader *r, datum *value)
{
    lexer *l = &r->lexer;
    TRY(lexer_advance(l));
    TRY(expression_read(r, value));
    if (lexer_at(l, "?")) {
        bool truth = false;
        TRY(computed(r, l->token.where, datum_truth(value, &truth, l->error)));
        TRY(read_branch(r, "?", truth, value));
        TRY(read_branch(r, ":", !truth, value));
    } else if (lexer_at(l, ",") && value->kind <= DATUM_REAL) {
        double imaginary = 0;
        TRY(lexer_advance(l));
        TRY(read_real(r, &imaginary));
        *value =
            (datum){.kind = DATUM_COMPLEX, .number = value->number + imaginary * (double complex)I};
    }
    return lexer_expect(l, ")");
}

static ibstab_status read_corner(expression_reader *r, int *dim, int corner[MAX_DIM])
{
    lexer *l = &r->lexer;
    *dim = 0;
    do {
        double real = 0;

        TRY(lexer_expect(l, *dim ? "," : "("));
        TRY(read_real(r, &real));
        corner[(*dim)++] = (int)creal(datum_number(DATUM_INTEGER, real).number);
    } while (*dim < MAX_DIM && lexer_at(l, ","));
    return lexer_expect(l, ")");
}

/* [(low…), (high…)] */
static ibstab_status read_box(expression_reader *r, datum *value)
{
    lexer *l = &r->lexer;
    int other_dim = 0;
    *value = (datum){.kind = DATUM_BOX};
    TRY(lexer_advance(l));
    TRY(read_corner(r, &value->box.dim, value->box.low));
    TRY(lexer_expect(l, ","));
    TRY(read_corner(r, &other_dim, value->box.high));
    if (other_dim != value->box.dim)
        return BAD_PLACE(l->error, l->token.where, "the corners of this box differ in dimension");
    return lexer_expect(l, "]");
}

static ibstab_status read_prefixed(expression_reader *r, datum *value)
{
    lexer *l = &r->lexer;
    const place where = l->token.where;
    const bool negation = lexer_at(l, "!");
    TRY(lexer_advance(l));
    TRY(read_ranked(r, negation ? RANK_NOT : RANK_SIGN, value));
    if (!negation)
        return computed(
            r, where,
            datum_combine("*", value, &(datum){.kind = DATUM_INTEGER, .number = -1}, l->error));
    bool truth = false;
    TRY(computed(r, where, datum_truth(value, &truth, l->error)));
    *value = (datum){.kind = DATUM_BOOLEAN, .number = !truth};
    return IBSTAB_OK;
}

static ibstab_status read_operand(expression_reader *r, datum *value)
{
    lexer *l = &r->lexer;
    const token *t = &l->token;
    *value = (datum){.kind = DATUM_STRING};
    if (t->kind == TOKEN_STRING)
        return copy_token(r, 1, &value->string);
    if (t->kind == TOKEN_NAME)
        return read_named(r, value);
    if (lexer_at(l, "("))
        return read_parenthesis(r, value);
    if (lexer_at(l, "["))
        return read_box(r, value);
    if (lexer_at(l, "-") || lexer_at(l, "!"))
        return read_prefixed(r, value);
    if (t->kind == TOKEN_CHARACTER)
        *value = (datum){.kind = DATUM_CHARACTER, .number = t->text[1]};
    else if (t->kind == TOKEN_INTEGER || t->kind == TOKEN_REAL)
        *value = datum_number(t->kind == TOKEN_REAL ? DATUM_REAL : DATUM_INTEGER, t->number);
    else
        return SYNTAX_ERROR(l, "a value");
    return lexer_advance(l);
}

static ibstab_status apply(expression_reader *r, const char *symbol, place where, datum *left,
                           const datum *right)
{
    lexer *l = &r->lexer;
    if (*symbol != '+' || left->kind != DATUM_STRING || right->kind != DATUM_STRING)
        return computed(r, where, datum_combine(symbol, left, right, l->error));
    r->joined_bytes += strlen(left->string) + strlen(right->string);
    if (r->joined_bytes > EXPRESSION_MAX_JOINED)
        return BAD_PLACE(l->error, where, "joined strings may have %d bytes in all",
                         EXPRESSION_MAX_JOINED);
    left->string = pool_format(&l->deck->memory, "%s%s", left->string, right->string);
    return left->string ? IBSTAB_OK : NO_MEMORY(l->error);
}

static const entry *proportional_to(const char *symbol, const datum *left, const datum *right)
{
    if (*symbol == '*' && !left->variable)
        return right->variable;
    return strchr("*/", *symbol) && !right->variable ? left->variable : NULL;
}

static const binary_operator *operator_at(const lexer *l, rank weakest)
{
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (operators[i].rank >= weakest && lexer_at(l, operators[i].symbol))
            return &operators[i];
    return NULL;
}

/* Precedence climbing. Only ^ groups to the right. */
static ibstab_status read_ranked(expression_reader *r, rank weakest, datum *value)
{
    lexer *l = &r->lexer;
    if (++r->depth > EXPRESSION_MAX_NESTING)
        return BAD_PLACE(l->error, l->token.where, "expressions may be nested at most %d deep",
                         EXPRESSION_MAX_NESTING);
    TRY(read_operand(r, value));
    for (const binary_operator *o = operator_at(l, weakest); o; o = operator_at(l, weakest)) {
        const place where = l->token.where;
        datum right;
        TRY(lexer_advance(l));
        TRY(read_ranked(r, o->rank + (o->rank != RANK_POWER), &right));
        const entry *variable = proportional_to(o->symbol, value, &right);
        TRY(apply(r, o->symbol, where, value, &right));
        value->variable = variable;
    }
    r->depth--;
    return IBSTAB_OK;
}

ibstab_status expression_read(expression_reader *r, datum *value)
{
    return read_ranked(r, RANK_OR, value);
}
