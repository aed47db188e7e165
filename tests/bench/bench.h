/* Timing by ratios within one run, and the verdict on each target. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include "solver/solver.h"

typedef struct {
    void (*run)(void *context);
    void *context;
} job;

enum { BENCH_MAX_ROUNDS = 100 };

/* The median, over the rounds, of a's time over b's. They take turns, so both see the same load. */
double bench_ratio(job a, job b, int rounds);

/* Runs the job in a child process, and returns its peak resident bytes. */
double bench_peak_bytes(job work);

/* A job that takes one short step. Its context is a solver from bench_solver. */
void bench_step(void *context);
solver *bench_solver(const problem *p, physics chosen, int threads);

void bench_header(void);
void bench_show(const char *what, double value);
void bench_at_most(const char *what, double value, double target);

/* 1 if a target was missed. */
int bench_status(void);

#endif
