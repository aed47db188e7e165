/* What stands behind an ibstab_structure. */
#ifndef API_HANDLE_H
#define API_HANDLE_H

#include <ibstab/structure.h>

#include "api/arguments.h"
#include "api/callbacks.h"
#include "spectrum/spectrum.h"

struct ibstab_structure {
    problem problem;
    double tolerance;
    int threads;
    bool prepared;  /* the spectrum belongs to the problem as it is, but for the positions */
    bool answered;  /* and the positions have not changed since */
    bool is_busy;   /* within a question, from which a callback may be running */
    bool is_doomed; /* a callback has destroyed it, which waits for the question's end */
    spectrum spectrum;
    callbacks callbacks;
};

/* Returns from the caller unless the handle is there, and free for use. */
#define REQUIRE_IDLE(handle)                                                                       \
    do {                                                                                           \
        REQUIRE(handle);                                                                           \
        if ((handle)->is_busy)                                                                     \
            return FAIL(error, IBSTAB_BUSY,                                                        \
                        "%s: a callback may not use the handle that called it", __func__);         \
    } while (0)

/* Call after a change to anything but the positions. */
static inline void handle_forget(ibstab_structure *handle)
{
    spectrum_release(&handle->spectrum);
    handle->spectrum = (spectrum){0};
    handle->prepared = handle->answered = false;
}

#endif
