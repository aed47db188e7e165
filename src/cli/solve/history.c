#include "cli/solve/history.h"

#include "base/decimal.h"
#include "cli/plot.h"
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
    for (size_t n = 0; n < run->moments; n++) {
        const moment *m = &run->history[n];
        const double numbers[] = {m->time,      run->dt,    m->critical.dt,
                                  m->advection, m->courant, m->lag};
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            write_number(file, numbers[i], ',');
        const limit_kind least = m->advection < m->critical.dt ? LIMIT_ADVECTION : m->critical.kind;
        fprintf(file, "%s\n",
                isfinite(fmin(m->advection, m->critical.dt)) ? limit_names[least] : "");
    }
}

typedef struct {
    const char *title;
    const attempt *run;
} chart;

/* The advective limit is infinite at rest, so the range follows the critical step. */
static void write_chart(FILE *file, const void *context)
{
    static const double HEADROOM = 1.25;
    static const double MOST_STEPS_HIGH = 8;
    const chart *c = context;
    const attempt *run = c->run;
    double highest = run->dt;
    fputs("$limits << END\n", file);
    for (size_t n = 0; n < run->moments; n++) {
        const moment *m = &run->history[n];
        fprintf(file, "%.9g %.9g %.9g\n", m->time, m->critical.dt, m->advection);
        highest = isfinite(m->critical.dt) ? fmax(highest, m->critical.dt) : highest;
    }
    fputs("0 inf inf\nEND\nset title ", file);
    plot_quote(file, c->title);
    fprintf(file, "\nset xrange [0:%.9g]\nset yrange [0:%.9g]\n", fmax(run->time, run->dt),
            HEADROOM * fmin(fmax(highest, 2 * run->dt), MOST_STEPS_HIGH * run->dt));
    fputs(
        "set xlabel 'time'\nset ylabel 'time step'\nset key bottom center horizontal\nset grid "
        "linecolor '#d0d0d0'\n"
        "plot $limits using 1:2 with lines linewidth 2 linecolor '#0072b2' title 'critical step', "
        "$limits using 1:3 with lines linewidth 2 linecolor '#009e73' title 'advective limit', ",
        file);
    fprintf(file,
            "%.9g with lines linewidth 2 dashtype 2 linecolor '#d55e00' title 'the step, %.3g%s'\n",
            run->dt, run->dt, run->end == ATTEMPT_BLEW_UP ? ", which blows up" : "");
}

ibstab_status history_write(const char *path, const deck *d, const attempt *run,
                            ibstab_error *error)
{
    enum { WIDTH = 800, HEIGHT = 360 };
    if (plot_is_wanted(path))
        return plot_draw(path, WIDTH, HEIGHT, write_chart, &(chart){d->input, run}, error);
    return whole_file_write(path, write_csv, run, error);
}
