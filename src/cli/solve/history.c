#include "cli/solve/history.h"

#include "base/decimal.h"
#include "cli/whole_file.h"

static void write_number(FILE *file, double value, char after)
{
    char text[DECIMAL_SIZE];
    fprintf(file, "%s%c", isfinite(value) ? decimal_format(value, text) : "", after);
}

static void write_csv(FILE *file, const void *context)
{
    const attempt *run = context;
    fputs("time,dt,dt_critical,dt_advection,courant,target_lag_cells,limited_by\n", file);
    for (const moment *m = run->history; m < run->history + run->moments; m++) {
        const double numbers[] = {m->time,      run->dt,    m->critical.dt,
                                  m->advection, m->courant, m->lag};
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            write_number(file, numbers[i], ',');
        const limit_kind least = m->advection < m->critical.dt ? LIMIT_ADVECTION : m->critical.kind;
        fprintf(file, "%s\n",
                isfinite(fmin(m->advection, m->critical.dt)) ? limit_names[least] : "");
    }
}

ibstab_status history_write(const char *path, const deck *d, const attempt *run,
                            ibstab_error *error)
{
    (void)d;
    return whole_file_write(path, write_csv, run, error);
}
