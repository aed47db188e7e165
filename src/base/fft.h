/* FFTW, made safe to plan from several threads. */
#ifndef BASE_FFT_H
#define BASE_FFT_H

#include <complex.h> /* first, so that fftw_complex is double complex */

#include <fftw3.h>

#include "base/error.h"

/* Call before making plans for lines of up to `longest` points. It installs FFTW's own planner
   lock, which also covers plans that the calling program makes. FFTW aborts if one of its
   allocations fails, so this also checks that there is room for them. */
ibstab_status fft_prepare(size_t longest, ibstab_error *error);

#endif
