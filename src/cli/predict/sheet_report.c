#include "cli/predict/sheet_report.h"

#include <stdio.h>

#include "cli/report.h"

static const char *const term_names[] = {"tether", "tension", "bending", "damping"};
static const double LEAST_SHARE = 0.005; /* that is worth a mention */

static double share_of(const planar_limit *limit, int term)
{
    return term < TERM_COUNT ? limit->share[term] : limit->damping_share;
}

const char *sheet_limiting_term(const planar_limit *limit)
{
    int largest = TERM_COUNT;
    for (int term = 0; term < TERM_COUNT; term++)
        largest = share_of(limit, term) > share_of(limit, largest) ? term : largest;
    return limit->is_viscous_limit ? "viscosity" : term_names[largest];
}

static void write_verdict(const sheet_answer *a, output *out)
{
    const figure dt = decimal_plain(a->dt, FIGURE_DIGITS);
    const report_phrase comparison = report_comparison(a->dt, a->limit.dt);
    if (sheet_is_at_largest_k(a))
        report_verdict(out, isinf(a->late_step) ? TONE_GOOD : TONE_DOUBTFUL,
                       isinf(a->late_step) ? "STABLE" : "DOUBTFUL",
                       "at dt = %s, for any K below %s.", dt.text,
                       decimal_plain(decimal_round_down(a->k_max, 4), 4).text);
    else if (a->dt == 0)
        report_verdict(
            out, TONE_GOOD, "STABLE", "for any step below %s.",
            decimal_plain(decimal_round_down(fmin(a->limit.dt, a->late_step), 4), 4).text);
    else if (a->verdict == VERDICT_UNSTABLE)
        report_verdict(out, TONE_BAD, "UNSTABLE", "your step, dt = %s, %s.", dt.text,
                       comparison.text);
    else if (a->verdict == VERDICT_DOUBTFUL)
        report_verdict(out, TONE_DOUBTFUL, "DOUBTFUL",
                       "dt = %s is under the limit, but the force is late.", dt.text);
    else
        report_verdict(out, TONE_GOOD, "STABLE", "your step, dt = %s, %s%s.", dt.text,
                       comparison.text, a->dt > a->suggested ? ", which leaves little margin" : "");
    output_line(out, "Critical time step   %s", output_figure(a->limit.dt).text);
    output_line(out, "Suggested step       %s", output_figure(a->suggested).text);
    if (!isnan(a->k_max))
        output_line(out, "Largest K            %s  (for dt = %g)", output_figure(a->k_max).text,
                    a->dt);
}

static void write_cause(const sheet_answer *a, output *out)
{
    const planar_limit *limit = &a->limit;
    report_paragraph(
        out,
        "%s %s sets the limit, which scales as h^%.3g K^%.3g near h = %.6g. It holds for %s%s, %s.",
        limit->is_viscous_limit ? "Explicit" : "The", sheet_limiting_term(limit),
        planar_mesh_exponent(limit), planar_stiffness_exponent(limit, a->term) + 0.0,
        a->sheet.length / a->sheet.cells, scheme_describe(&a->sheet.scheme).text,
        a->sheet.band_limited ? " in the band-limited approximation, which can overstate the step"
                              : "",
        a->sheet.any_shift ? "wherever the sheet lies on the grid" : "at the given shift");
    if (a->dt > 0 && isnan(a->k_max))
        report_sentence(
            out, "No K is stable at this step, since the other terms already exceed the limit.");
}

static void write_method(const settings *s, const sheet_answer *a, output *out)
{
    char shares[120] = "";
    for (int term = 0, used = 0; term <= TERM_COUNT; term++)
        if (share_of(&a->limit, term) >= LEAST_SHARE)
            used += snprintf(shares + used, sizeof shares - (size_t)used, "%s%s %.0f %%",
                             used ? ", " : "", term_names[term], 100 * share_of(&a->limit, term));
    if (a->sheet.dim == 3)
        report_paragraph(out, "The wavenumber (%d, %d) grows first.", a->limit.xi[0],
                         a->limit.xi[1]);
    else
        report_paragraph(out, "The wavenumber %d grows first.", a->limit.xi[0]);
    if (!a->limit.is_viscous_limit)
        report_sentence(out, "Its energy is in: %s.", shares);
    report_sentence(
        out, "The kernel is %s, on the %s grid. The suggested step is %g of the least limit.",
        kernel_names[a->sheet.kernel], grid_layout_names[a->sheet.grid],
        settings_real(s, OPT_SAFETY));
}

void sheet_report(const settings *s, const sheet_answer *a, output *out)
{
    write_verdict(a, out);
    write_cause(a, out);
    if (isfinite(a->late_step)) {
        char message[256];
        snprintf(message, sizeof message,
                 "with a + b < 1 the force is late, and only viscosity holds the sheet, up to a "
                 "step of about %s%s",
                 decimal_plain(a->late_step, 3).text,
                 settings_has(s, OPT_MU) ? "" : "; without --mu, that assumes no viscosity");
        report_doubt(out, s->command->name, message);
    }
    report_actions(out, &a->actions);
    if (out->is_verbose)
        write_method(s, a, out);
}
