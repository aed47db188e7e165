/* The answer for a sheet, and that answer in words. */
#ifndef CLI_PREDICT_SHEET_REPORT_H
#define CLI_PREDICT_SHEET_REPORT_H

#include "cli/output.h"
#include "judge/finding.h"
#include "planar/planar.h"

typedef struct {
    sheet sheet;
    sheet_term term; /* that K sets */
    planar_limit limit;
    double dt;        /* the intended step, or 0 */
    bool asks_for_k;  /* no K was given, and the sheet has the largest one if there is any */
    double k_max;     /* at the intended step; NaN if there is none */
    double late_step; /* the estimate for a late force; infinite if it is not late */
    double suggested;
    verdict_kind verdict;
    action_list actions;
} sheet_answer;

static inline bool sheet_is_at_largest_k(const sheet_answer *a)
{
    return a->asks_for_k && !isnan(a->k_max);
}

/* "tether", "tension", "bending", "damping" or "viscosity" */
const char *sheet_limiting_term(const planar_limit *limit);

void sheet_report(const settings *s, const sheet_answer *a, output *out);

#endif
