#include "bench/bench.h"

#include <gsl/gsl_statistics_double.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/shapes.h"

static int missed;

/* An untimed run first brings the job's own data into the cache. */
static double seconds(job work)
{
    work.run(work.context);
    const double start = omp_get_wtime();
    work.run(work.context);
    return omp_get_wtime() - start;
}

double bench_ratio(job a, job b, int rounds)
{
    double ratio[BENCH_MAX_ROUNDS];
    for (int round = 0; round < rounds; round++) {
        const double first = seconds(a);
        ratio[round] = first / seconds(b);
    }
    return gsl_stats_median(ratio, 1, (size_t)rounds);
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

void bench_at_most(const char *what, double value, double target)
{
    printf("%-68s %9.3g  (at most %g)%s\n", what, value, target, value <= target ? "" : "  MISSED");
    missed += !(value <= target);
}

int bench_status(void)
{
    return missed > 0;
}
