/* FFTW, with a lock of our own round its planner. None of FFTW's global settings is changed. */
#ifndef BASE_FFT_H
#define BASE_FFT_H

#include <complex.h>
#include <stddef.h>

#include <fftw3.h>

#include "base/error.h"

/* Takes the lock, for making plans for lines of up to `longest` points; ibstab_fftw_unlock ends
   that. FFTW aborts if one of its allocations fails, so this fails first if there is no room for
   them. */
ibstab_status fft_begin_planning(size_t longest, ibstab_error *error);

/* The plan may be NULL. */
void fft_destroy(fftw_plan plan);

#endif
