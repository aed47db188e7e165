/* A parsed command line, and the odometer that walks through its combinations. */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "base/memory.h"
#include "base/scheme.h"
#include "cli/command.h"
#include "cli/values.h"

typedef struct {
    bool given; /* by the user, as opposed to a default */
    value_list values;
    const char **texts; /* values.count of them, for text and files */
    size_t current;
} setting;

typedef struct settings {
    const command *command;
    setting of[OPT_COUNT];
    option_id order[OPT_COUNT]; /* as typed; the first varies slowest */
    int ordered;
    pool memory;
} settings;

/* True if the option has a value, be it a default. */
bool settings_has(const settings *s, option_id id);
bool settings_given(const settings *s, option_id id);

/* The current value: 0 or NULL if there is none. */
double settings_real(const settings *s, option_id id);
int settings_int(const settings *s, option_id id);
const char *settings_text(const settings *s, option_id id);

/* Copies a vector, which must have `dim` components. Leaves `vector` alone if there is none. */
ibstab_status settings_vector(const settings *s, option_id id, int dim, double *vector,
                              ibstab_error *error);

/* What --scheme and its three weights ask for. */
scheme_choice settings_scheme(const settings *s);

/* The option's value, or −1 if the command lacks it or it has none. */
double settings_optional(const settings *s, option_id id);

double settings_combinations(const settings *s);

/* Refuses an option that names an output file if each combination would overwrite it. */
ibstab_status settings_refuse_sweep(const settings *s, option_id file, ibstab_error *error);

/* Moves on to the next combination. After the last, returns false and is back at the first. */
bool settings_advance(settings *s);

void settings_release(settings *s);

#endif
