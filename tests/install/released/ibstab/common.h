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
    IBSTAB_INVALID = 1,       /* an argument has no meaning, or is beyond a stated limit */
    IBSTAB_NO_MEMORY = 2,     /* an allocation failed */
    IBSTAB_NOT_CONVERGED = 3, /* an iteration gave up, so there is no answer */
    IBSTAB_IO = 4             /* a write failed */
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
    IBSTAB_KERNEL_BSPLINE6 = 8
} ibstab_kernel;

typedef enum {
    IBSTAB_COLLOCATED = 0, /* every component lies on whole mesh widths */
    IBSTAB_STAGGERED = 1   /* each on whole ones along its own axis, half ones along the others */
} ibstab_grid;

/* The library's version, as "major.minor.patch". */
IBSTAB_API const char *ibstab_version(void);

/* A few words for a status; ibstab_error.message names the cause. */
IBSTAB_API const char *ibstab_status_text(ibstab_status status);

#ifdef __cplusplus
}
#endif

#endif
