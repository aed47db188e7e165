/* A prediction for any geometry against steps of the full solver, on one thread.
   The arguments are decks. */
#include <stdio.h>
#include <string.h>

#include "bench/bench.h"
#include "deck/deck.h"
#include "support/shapes.h"

static void run_prediction(void *context)
{
    predict_limit(context, 0);
}

static void against_steps(const char *name, problem *p)
{
    problem cropped = *p;
    cropped.grid = predict_limit(p, 0).box;
    solver *s = bench_solver(&cropped, PHYSICS_FULL, 1);
    char what[128];
    snprintf(what, sizeof what, "prediction / full step: %s, %s", name,
             grid_describe(&cropped.grid).text);
    bench_at_most(what, bench_ratio((job){run_prediction, p}, (job){bench_step, s}, 5), 100);
    solver_destroy(s);
}

typedef struct {
    problem *problem;
    spectrum theory;
} moving;

static void ask_again(void *context)
{
    moving *m = context;
    const structure *s = &m->problem->structure;
    for (int i = 0; i < s->nodes; i++)
        s->position[i] = vec_step(s->position[i], m->problem->grid.width[0], (vec){{0.08, 0.06}});
    MUST(spectrum_solve(&m->theory, error));
}

static void against_first_answer(const char *name, problem *p, double tolerance)
{
    moving m = {.problem = p};
    MUST(spectrum_prepare(&m.theory, p, (spectrum_options){.threads = 1}, error));
    MUST(spectrum_solve(&m.theory, error));
    m.theory.options.accuracy.residual = tolerance;
    char what[128];
    snprintf(what, sizeof what, "asking again / the first answer: %s, tolerance %g", name,
             tolerance);
    bench_at_most(what, bench_ratio((job){ask_again, &m}, (job){run_prediction, p}, 5),
                  tolerance > 0 ? 1.0 / 3 : 1);
    spectrum_release(&m.theory);
}

/* Stretches the band by a tenth of a cell at a time, so that other modes take the lead. */
static void follow_stretching_band(void)
{
    enum { MOVES = 60 };
    problem p = shape_band(32, 90);
    spectrum theory;
    MUST(spectrum_prepare(&theory, &p, (spectrum_options){.threads = 1}, error));
    MUST(spectrum_solve(&theory, error));
    const double first = (double)theory.limit.products;
    double later = 0;
    double worst = 0;
    for (int move = 0; move < MOVES; move++) {
        for (vec *x = p.structure.position; x < p.structure.position + p.structure.points; x++)
            x->at[1] += (x->at[1] - 0.5) * 0.4 * p.grid.width[1];
        MUST(spectrum_solve(&theory, error));
        later += (double)theory.limit.products / MOVES;
        worst = fmax(worst, theory.limit.dt / predict_limit(&p, 1e-7).dt - 1);
    }
    bench_show("over 60 moves: mean products / the first answer's", later / first);
    bench_at_most("over 60 moves: largest relative excess of an answer", worst, 2e-3);
    spectrum_release(&theory);
    structure_release(&p.structure);
}

static void run_large_sphere(void *context)
{
    (void)context;
    const problem p = shape_ellipsoid(1024, 100000, 47); /* its points are half a cell apart */
    predict_limit(&p, 0);
}

static void run_band(void *context)
{
    problem p = shape_band(512, *(int *)context);
    predict_limit(&p, 0);
    structure_release(&p.structure);
}

int main(int argc, char **argv)
{
    bench_header();
    int few = 10000;
    int many = 10 * few;
    const double n_log_n = 10 * log(many) / log(few);
    bench_at_most("GB for 100,000 points on an ellipsoid in 1024^3 cells",
                  bench_peak_bytes((job){run_large_sphere, NULL}) / 1e9, 4);
    bench_at_most("memory at 100,000 points / at 10,000",
                  bench_peak_bytes((job){run_band, &many}) /
                      bench_peak_bytes((job){run_band, &few}),
                  n_log_n);
    bench_at_most("time at 100,000 points / at 10,000",
                  bench_ratio((job){run_band, &many}, (job){run_band, &few}, 1), n_log_n);

    problem band = shape_band(128, 400);
    problem ellipsoid = shape_ellipsoid(256, 5000, 10);
    against_steps("band", &band);
    against_steps("ellipsoid", &ellipsoid);
    for (int i = 1; i < argc; i++) {
        deck d;
        const deck_options options = deck_as_written();
        MUST(deck_read(argv[i], &options, &d, error));
        against_steps(basename(argv[i]), &d.level[0].problem);
        deck_release(&d);
    }
    for (int loose = 0; loose < 2; loose++) {
        against_first_answer("band", &band, loose * 1e-3);
        against_first_answer("ellipsoid", &ellipsoid, loose * 1e-3);
    }
    follow_stretching_band();
    return bench_status();
}
