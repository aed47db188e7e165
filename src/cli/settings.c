#include "cli/settings.h"

#include <stdlib.h>

bool settings_has(const settings *s, option_id id)
{
    return s->of[id].given || s->of[id].values.count > 0;
}

bool settings_given(const settings *s, option_id id)
{
    return s->of[id].given;
}

double settings_real(const settings *s, option_id id)
{
    const setting *value = &s->of[id];
    return value->values.number ? value->values.number[value->current] : 0;
}

int settings_int(const settings *s, option_id id)
{
    return (int)settings_real(s, id);
}

const char *settings_text(const settings *s, option_id id)
{
    const setting *value = &s->of[id];
    return value->texts ? value->texts[value->current] : NULL;
}

ibstab_status settings_vector(const settings *s, option_id id, int dim, double *vector,
                              ibstab_error *error)
{
    const value_list *values = &s->of[id].values;
    if (values->count > 0 && values->count != (size_t)dim)
        return INVALID(error, "%s: give %d values in %dD, one for each axis, not %zu",
                       option_table[id].name, dim, dim, values->count);
    for (size_t axis = 0; axis < values->count; axis++)
        vector[axis] = values->number[axis];
    return IBSTAB_OK;
}

double settings_optional(const settings *s, option_id id)
{
    return s->command->options[id] && settings_has(s, id) ? settings_real(s, id) : -1;
}

scheme_choice settings_scheme(const settings *s)
{
    return (scheme_choice){
        (int)settings_optional(s, OPT_SCHEME), settings_optional(s, OPT_PREDICTOR),
        settings_optional(s, OPT_NEW_VELOCITY), settings_optional(s, OPT_IMPLICIT_VISCOSITY)};
}

static size_t sweep_length(const settings *s, option_id id)
{
    const size_t count = s->of[id].values.count;
    return option_table[id].kind == VALUE_VECTOR || count == 0 ? 1 : count;
}

double settings_combinations(const settings *s)
{
    double product = 1;
    for (int i = 0; i < s->ordered; i++)
        product *= (double)sweep_length(s, s->order[i]);
    return product;
}

ibstab_status settings_refuse_sweep(const settings *s, option_id file, ibstab_error *error)
{
    if (settings_has(s, file) && settings_combinations(s) > 1)
        return INVALID(error, "%s: each case would overwrite the last; ask for one at a time",
                       option_table[file].name);
    return IBSTAB_OK;
}

bool settings_advance(settings *s)
{
    for (int i = s->ordered - 1; i >= 0; i--) {
        setting *value = &s->of[s->order[i]];
        if (++value->current < sweep_length(s, s->order[i]))
            return true;
        value->current = 0;
    }
    return false;
}

void settings_release(settings *s)
{
    for (int id = 0; id < OPT_COUNT; id++)
        free(s->of[id].values.number);
    pool_release(&s->memory);
}
