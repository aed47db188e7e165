/* What every part of the interface shares: errors, kernels and grids. See ibstab(3). */
#ifndef IBSTAB_COMMON_H
#define IBSTAB_COMMON_H

#if defined(__GNUC__)
#define IBSTAB_API __attribute__((visibility("default")))
#else
#define IBSTAB_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    IBSTAB_OK = 0,
    IBSTAB_INVALID = 1,         /* an argument has no meaning, or is beyond a stated limit */
    IBSTAB_NO_MEMORY = 2,       /* an allocation failed */
    IBSTAB_NOT_CONVERGED = 3,   /* an iteration gave up, so there is no answer */
    IBSTAB_IO = 4,              /* a write failed */
    IBSTAB_NO_LIMIT = 5,        /* nothing pulls the structure back, so no step is critical */
    IBSTAB_CALLBACK_FAILED = 6, /* a callback returned a failure, or a value that is not finite */
    IBSTAB_BUSY = 7             /* a callback asked for something that its caller is using */
} ibstab_status;

/* Filled in by a call that fails. Wherever one is asked for, NULL will do. */
typedef struct {
    ibstab_status status;
    char message[1024];
} ibstab_error;

typedef enum {
    IBSTAB_KERNEL_IB4 = 0,
    IBSTAB_KERNEL_IB3 = 1,
    IBSTAB_KERNEL_IB6 = 2,
    IBSTAB_KERNEL_COSINE = 3,
    IBSTAB_KERNEL_BSPLINE2 = 4,
    IBSTAB_KERNEL_BSPLINE3 = 5,
    IBSTAB_KERNEL_BSPLINE4 = 6,
    IBSTAB_KERNEL_BSPLINE5 = 7,
    IBSTAB_KERNEL_BSPLINE6 = 8,
    IBSTAB_KERNEL_IB5 = 9,
    IBSTAB_KERNEL_IB4_W8 = 10,
    IBSTAB_KERNEL_CUBIC = 11,
    /* On the staggered grid only: the B-spline of the first width along a component's own axis,
       and that of the second along the others. */
    IBSTAB_KERNEL_COMPOSITE23 = 12,
    IBSTAB_KERNEL_COMPOSITE32 = 13,
    IBSTAB_KERNEL_COMPOSITE34 = 14,
    IBSTAB_KERNEL_COMPOSITE43 = 15,
    IBSTAB_KERNEL_COMPOSITE45 = 16,
    IBSTAB_KERNEL_COMPOSITE54 = 17,
    IBSTAB_KERNEL_COMPOSITE56 = 18,
    IBSTAB_KERNEL_COMPOSITE65 = 19,
    IBSTAB_KERNEL_COMPOSITE21 = 20 /* IBAMR's DISCONTINUOUS_LINEAR */
} ibstab_kernel;

typedef enum {
    IBSTAB_COLLOCATED = 0, /* every component lies on whole mesh widths */
    IBSTAB_STAGGERED = 1   /* each on whole ones along its own axis, half ones along the others */
} ibstab_grid;

/* Reasons why a step below the critical one may fail all the same. They are bits. */
typedef enum {
    IBSTAB_DOUBT_NEGATIVE = 1, /* the forces push some shape away from rest, so it can buckle */
    IBSTAB_DOUBT_COMPLEX = 2,  /* the forces are not symmetric, and a pair of modes grows */
    IBSTAB_DOUBT_KINK = 4,     /* the force has a kink here; the step is for its stiffer side */
    IBSTAB_DOUBT_START = 8     /* the scheme's force is late, so only viscosity holds it */
} ibstab_doubt;

/* FFTW's planner is not thread-safe. ibstab holds this lock while it makes or destroys a plan; a
   program that does so on other threads must hold it too. A thread may take it more than once. */
IBSTAB_API void ibstab_fftw_lock(void);
IBSTAB_API void ibstab_fftw_unlock(void);

/* The library's version, as "major.minor.patch". */
IBSTAB_API const char *ibstab_version(void);

/* A few words for a status; ibstab_error.message names the cause. */
IBSTAB_API const char *ibstab_status_text(ibstab_status status);

#ifdef __cplusplus
}
#endif

#endif
