#include "bench/bench.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/shapes.h"

static int missed;

static double seconds(job work)
{
    const double start = omp_get_wtime();
    work.run(work.context);
    return omp_get_wtime() - start;
}

double bench_ratio(job a, job b, int rounds)
{
    double best_a = HUGE_VAL;
    double best_b = HUGE_VAL;
    for (int round = 0; round < rounds; round++) {
        /* Each runs twice, so that one of its runs finds its own data in the cache. */
        for (int again = 0; again < 2; again++)
            best_a = fmin(best_a, seconds(a));
        for (int again = 0; again < 2; again++)
            best_b = fmin(best_b, seconds(b));
    }
    return best_a / best_b;
}

double bench_peak_bytes(job work)
{
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        work.run(work.context);
        _exit(0);
    }
    int status = 1;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) < 0 || status != 0)
        abort();
    return 1024.0 * (double)usage.ru_maxrss;
}

void bench_step(void *context)
{
    solver_step(context, 1e-6);
}

solver *bench_solver(const problem *p, physics chosen, int threads)
{
    solver *s = NULL;
    MUST(solver_create(p, &(solver_options){chosen, .threads = threads}, &s, error));
    solver_add_noise(s, 1, &(random_stream){1});
    return s;
}

void bench_header(void)
{
    char line[256] = "";
    FILE *info = fopen("/proc/cpuinfo", "r");
    while (info && fgets(line, sizeof line, info) && !strstr(line, "model name"))
        line[0] = '\0';
    if (info)
        fclose(info);
    printf("%d cores, compiler %s, %s\n%s", omp_get_num_procs(), __VERSION__, BUILD_FLAGS, line);
}

void bench_show(const char *what, double value)
{
    printf("%-68s %9.3g\n", what, value);
}

static void judge(const char *what, double value, const char *relation, double target, bool met)
{
    printf("%-68s %9.3g  (%s %g)%s\n", what, value, relation, target, met ? "" : "  MISSED");
    missed += !met;
}

void bench_at_most(const char *what, double value, double target)
{
    judge(what, value, "at most", target, value <= target);
}

void bench_at_least(const char *what, double value, double target)
{
    judge(what, value, "at least", target, value >= target);
}

int bench_status(void)
{
    return missed > 0;
}
