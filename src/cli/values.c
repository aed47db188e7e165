#include "cli/values.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "base/names.h"

enum { LONGEST_ITEM = 200 };

static ibstab_status refuse(const option *spec, const char *text, ibstab_error *error)
{
    const char *kind = spec->kind == VALUE_WHOLE ? "a whole number" : "a finite number";
    if (spec->most == DBL_MAX)
        return INVALID(error, "'%.60s' is not %s %s", text, kind,
                       spec->above_least ? "above 0" : "of 0 or more");
    return INVALID(error, "'%.60s' is not %s %s %g %s %g", text, kind,
                   spec->above_least ? "above" : "from", spec->least,
                   spec->above_least ? "and at most" : "to", spec->most);
}

static bool is_allowed(const option *spec, double value)
{
    return value >= spec->least && value <= spec->most &&
           !(spec->above_least && value == spec->least) &&
           !(spec->kind == VALUE_WHOLE && value != floor(value));
}

static ibstab_status make_room(value_list *list, double more, ibstab_error *error)
{
    if (!((double)list->count + more <= MAX_SWEEP))
        return INVALID(error, "too many values; a sweep may have %d", MAX_SWEEP);
    double *larger =
        array_reserve(list->number, &list->capacity, list->count + (size_t)more, sizeof *larger);
    if (!larger)
        return NO_MEMORY(error);
    list->number = larger;
    return IBSTAB_OK;
}

static ibstab_status append(value_list *list, double value, ibstab_error *error)
{
    TRY(make_room(list, 1, error));
    list->number[list->count++] = value;
    return IBSTAB_OK;
}

/* A decimal number, or a fraction of two. Returns its length, or 0 if there is none. */
static size_t scan_number(const char *text, double *value)
{
    const size_t length = decimal_scan(text, value);
    double denominator = 0;
    if (length == 0 || text[length] != '/')
        return length;
    const size_t more = decimal_scan(text + length + 1, &denominator);
    if (more == 0 || denominator == 0 || (*value != 0 && !isnormal(*value / denominator)))
        return 0;
    *value /= denominator;
    return length + 1 + more;
}

static bool parse_number(const char *text, double *value)
{
    const size_t length = scan_number(text, value);
    return length > 0 && text[length] == '\0';
}

typedef struct {
    double first, step, last;
    bool geometric;
} range;

static bool scan_range(const char *text, range *r)
{
    *r = (range){.step = 1};
    size_t length = scan_number(text, &r->first);
    if (length == 0 || text[length] != ':')
        return false;
    text += length + 1;
    if (strchr(text, ':')) {
        r->geometric = *text == 'x';
        text += r->geometric;
        length = scan_number(text, &r->step);
        if (length == 0 || text[length] != ':')
            return false;
        text += length + 1;
    }
    return parse_number(text, &r->last);
}

/* The i-th value as it would be typed: 0.3, not 0.30000000000000004. */
static double range_value(const range *r, size_t i)
{
    const long double first = r->first;
    long double value = r->geometric ? first * powl(r->step, i) : first + i * (long double)r->step;
    if (i == 0 || value == floorl(value))
        return (double)value;
    const long double scale = r->geometric ? value : fmaxl(fabsl(first), fabsl(value));
    const long double unit = powl(10, floorl(log10l(scale)) - 14);
    char text[DECIMAL_SIZE];
    snprintf(text, sizeof text, "%.14Le", roundl(value / unit) * unit);
    return strtod(text, NULL);
}

static ibstab_status append_range(const option *spec, const char *text, value_list *list,
                                  ibstab_error *error)
{
    range r;
    if (!scan_range(text, &r))
        return INVALID(error, "'%.60s' is not a range such as 4:128, 0:0.25:2 or 16:x2:256", text);
    if (r.last < r.first)
        return INVALID(error, "the range '%.60s' runs backward; put the smaller end first", text);
    if (r.geometric ? r.step <= 1 || r.first <= 0 : r.step <= 0)
        return INVALID(error,
                       "the range '%.60s' does not advance; it needs a step above 0, or a "
                       "start above 0 and a factor above 1",
                       text);
    const double span =
        r.geometric ? (log(r.last) - log(r.first)) / log(r.step) : (r.last - r.first) / r.step;
    const double count = floor(span + 1e-9) + 1;
    TRY(make_room(list, count, error));
    for (size_t i = 0; i < (size_t)count; i++) {
        const double value = range_value(&r, i);
        char shown[DECIMAL_SIZE];
        if (!is_allowed(spec, value))
            return refuse(spec, decimal_format(value, shown), error);
        list->number[list->count++] = value;
    }
    return IBSTAB_OK;
}

static ibstab_status append_item(const option *spec, const char *text, value_list *list,
                                 ibstab_error *error)
{
    if (spec->kind == VALUE_CHOICE) {
        int index = 0;
        TRY(names_choose(spec->choices, text, spec->name + 2, &index, error));
        return append(list, index, error);
    }
    if (spec->kind != VALUE_VECTOR && strchr(text, ':'))
        return append_range(spec, text, list, error);
    double value = 0;
    if (!parse_number(text, &value) || !is_allowed(spec, value))
        return refuse(spec, text, error);
    return append(list, value, error);
}

ibstab_status values_parse(const option *spec, const char *text, value_list *list,
                           ibstab_error *error)
{
    list->count = 0;
    for (bool more = true; more;) {
        const size_t length = strcspn(text, ",");
        if (length >= LONGEST_ITEM)
            return INVALID(error, "a value may have at most %d characters", LONGEST_ITEM - 1);
        char item[LONGEST_ITEM] = "";
        memcpy(item, text, length);
        TRY(append_item(spec, item, list, error));
        more = text[length] == ',';
        text += length + 1;
    }
    if (spec->single && list->count > 1)
        return INVALID(error, "give one value, not a list");
    return IBSTAB_OK;
}
