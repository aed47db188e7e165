#include "base/fft.h"

#include <pthread.h>
#include <stdlib.h>

ibstab_status fft_prepare(size_t longest, ibstab_error *error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fftw_make_planner_thread_safe);

    void *volatile room = malloc(((size_t)4 << 20) + 8 * longest * sizeof(fftw_complex));
    if (!room)
        return NO_MEMORY(error);
    free(room);
    return IBSTAB_OK;
}
