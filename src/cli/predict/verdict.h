/* How an intended step compares with the critical one. */
#ifndef CLI_PREDICT_VERDICT_H
#define CLI_PREDICT_VERDICT_H

#include "cli/output.h"

#define VERDICT_OPTIONS WITH(DT), WITH(SAFETY), WITH(CHECK)
#define VERDICT_COLUMNS "dt_critical", "dt_suggested", "stable", "dt_ratio"

/* Fills in VERDICT_COLUMNS and writes the report's first lines. `dt` is 0 if none is intended,
   and `whose` is how the report introduces it. */
ibstab_status verdict_write(output *out, const settings *s, double critical, double dt,
                            const char *whose, ibstab_error *error);

/* The line that compares the two. */
void verdict_write_margin(output *out, const char *whose, double dt, double critical,
                          double suggested);

#endif
