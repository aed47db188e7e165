/* What stands behind an ibstab_structure. */
#ifndef API_HANDLE_H
#define API_HANDLE_H

#include <ibstab/structure.h>

#include "spectrum/spectrum.h"

struct ibstab_structure {
    problem problem;
    double tolerance;
    int threads;
    bool prepared; /* the spectrum belongs to the problem as it is, but for the positions */
    bool answered; /* and the positions have not changed since */
    spectrum spectrum;
};

/* Call after a change to anything but the positions. */
static inline void handle_forget(ibstab_structure *handle)
{
    spectrum_release(&handle->spectrum);
    handle->spectrum = (spectrum){0};
    handle->prepared = handle->answered = false;
}

#endif
