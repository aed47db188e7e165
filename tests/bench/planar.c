/* A sheet's query against the start of the program, and against the paper's plain sums.
   The argument is the path of ibstab-predict. */
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench/bench.h"
#include "planar/planar.h"
#include "support/oracle.h"
#include "support/shapes.h"

static char *program;

static void run_program(void *context)
{
    char line[256];
    char *words[32] = {program};
    char *rest = line;
    snprintf(line, sizeof line, "%s", (const char *)context);
    for (int i = 1; rest; i++)
        words[i] = strsep(&rest, " ");
    posix_spawn_file_actions_t quiet;
    posix_spawn_file_actions_init(&quiet);
    posix_spawn_file_actions_addopen(&quiet, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    int status = 1;
    if (posix_spawn(&child, program, &quiet, NULL, words, environ) != 0 ||
        waitpid(child, &status, 0) < 0 || status != 0)
        abort();
    posix_spawn_file_actions_destroy(&quiet);
}

static double against_start(char *query, int rounds)
{
    return bench_ratio((job){run_program, query}, (job){run_program, (char[]){"--version"}},
                       rounds);
}

static void default_queries(void)
{
    double worst = 0;
    for (int i = 0; i < 24; i++) {
        char query[128];
        snprintf(query, sizeof query, "%s -K 100 -N %d -P %d", i % 2 ? "target" : "membrane",
                 64 << 2 * (i / 8), 1 + i / 2 % 4);
        worst = fmax(worst, against_start(query, 21));
    }
    bench_at_most("slowest default query / --version", worst, 2);
}

static void other_scheme(void)
{
    double worst = 0;
    for (int i = 0; i < 12; i++) {
        char query[256];
        snprintf(query, sizeof query,
                 "%s -K 100 -N 1024 -P 2 --scheme first-order --mu %g --grid %s",
                 i % 2 ? "target" : "membrane", pow(100, (int)(i / 2) % 3 - 2),
                 i < 6 ? "collocated" : "staggered");
        worst = fmax(worst, against_start(query, 3));
    }
    bench_at_most("slowest first-order query at N = 1024 / --version", worst, 200);
}

static void other_queries(void)
{
    static const char *const laws[] = {"target", "membrane",
                                       "membrane --tether 1e6 --bending 1e-4 --damping 10"};
    double worst = 0;
    double most_bytes = 0;
    for (int i = 0; i < KERNEL_COUNT * 12; i++) {
        char query[256];
        snprintf(query, sizeof query, "%s -K 100 -N 1024 -P %d --grid %s --kernel %s", laws[i % 3],
                 i / 3 % 2 ? 4 : 1,
                 i / 6 % 2 || i / 12 >= KERNEL_PLAIN_COUNT ? "staggered" : "collocated",
                 kernel_names[i / 12]);
        worst = fmax(worst, against_start(query, 3));
        most_bytes = fmax(most_bytes, bench_peak_bytes((job){run_program, query}));
    }
    bench_at_most("slowest other query at N = 1024 / --version", worst, 200);
    bench_at_most("its peak memory, MB", most_bytes / 1e6, 50);
}

static void run_oracle(void *context)
{
    oracle_eigenvalue(context, 1e-4);
}

static void run_planar(void *context)
{
    planar_limit limit;
    MUST(planar_critical_step(context, &limit, error));
}

int main(int argc, char **argv)
{
    program = argv[argc - 1];
    bench_header();
    default_queries();
    other_queries();
    other_scheme();
    sheet membrane = shape_sheet(3, 256, 2, TERM_TENSION, 100);
    bench_show("the plain sums / ours, membrane at N = 256, P = 2",
               bench_ratio((job){run_oracle, &membrane}, (job){run_planar, &membrane}, 1));
    return bench_status();
}
