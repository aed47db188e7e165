#include "cli/predict/verdict.h"

#include <math.h>

void verdict_write_margin(output *out, const char *whose, double dt, double critical,
                          double suggested)
{
    const double ratio = dt / critical;
    if (ratio >= 1)
        output_line(out, "%s %g is UNSTABLE: %.5g times the critical step", whose, dt, ratio);
    else if (dt > suggested)
        output_line(out, "%s %g is stable, but near the limit: %.3g %% below it", whose, dt,
                    100 * (1 - ratio));
    else
        output_line(out, "%s %g is stable, at %.3g %% of the limit", whose, dt, 100 * ratio);
}

ibstab_status verdict_write(output *out, const settings *s, double critical, double dt,
                            const char *whose, ibstab_error *error)
{
    const double safety = settings_real(s, OPT_SAFETY);
    const double suggested = safety * critical;
    if (!isnormal(suggested))
        return INVALID(error, "--safety: %g times the critical step vanishes; give more", safety);
    if (dt > 0 && !(dt / critical > 1e-300 && dt / critical < 1e300))
        return INVALID(error, "--dt: %g is too far from the critical step, %g, to compare the two",
                       dt, critical);
    output_number(out, "dt_critical", critical);
    output_number(out, "dt_suggested", suggested);
    output_line(out, "Critical time step   %s", output_figure(critical).text);
    output_line(out, "Suggested step       %s  (%g of it)", output_figure(suggested).text, safety);
    if (dt > 0) {
        output_flag(out, "stable", dt < critical);
        output_number(out, "dt_ratio", dt / critical);
        out->found_unstable |= dt >= critical;
        verdict_write_margin(out, whose, dt, critical, suggested);
    }
    return IBSTAB_OK;
}
