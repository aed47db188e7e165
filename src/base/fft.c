#include "base/fft.h"

#include <pthread.h>
#include <stdlib.h>

static pthread_mutex_t planner_lock;
static pthread_once_t planner_lock_once = PTHREAD_ONCE_INIT;

/* More than the planner has been seen to take, besides its tables for a line. */
enum { PLANNER_BYTES = 4 << 20, TABLES_PER_LINE = 8 };

static void create_planner_lock(void)
{
    pthread_mutexattr_t kind;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&planner_lock, &kind);
    pthread_mutexattr_destroy(&kind);
}

void ibstab_fftw_lock(void)
{
    pthread_once(&planner_lock_once, create_planner_lock);
    pthread_mutex_lock(&planner_lock);
}

void ibstab_fftw_unlock(void)
{
    pthread_mutex_unlock(&planner_lock);
}

ibstab_status fft_begin_planning(size_t longest, ibstab_error *error)
{
    void *volatile room = malloc(PLANNER_BYTES + TABLES_PER_LINE * longest * sizeof(fftw_complex));
    if (!room)
        return NO_MEMORY(error);
    free(room);
    ibstab_fftw_lock();
    return IBSTAB_OK;
}

void fft_destroy(fftw_plan plan)
{
    if (plan) {
        ibstab_fftw_lock();
        fftw_destroy_plan(plan);
        ibstab_fftw_unlock();
    }
}
