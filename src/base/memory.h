/* Allocation that is checked once and released at once. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Owns any number of arrays. Start it zeroed, allocate, then look at `failed`. */
typedef struct {
    struct pool_block *newest;
    bool failed;
} pool;

/* A zeroed array on a cache line's boundary, or NULL. */
void *pool_array(pool *owner, size_t count, size_t size);
#define POOL_ARRAY(owner, type, count) ((type *)pool_array(owner, count, sizeof(type)))

/* A copy of `count` items, or NULL. */
void *pool_copy(pool *owner, const void *items, size_t count, size_t size);

char *pool_format(pool *owner, const char *format, ...) PRINTF_LIKE(2, 3);
void pool_release(pool *owner);

/* Makes room for `needed` items in a malloc'ed array. On failure returns NULL and keeps it. */
void *array_reserve(void *array, size_t *capacity, size_t needed, size_t size);

/* Containers and batch systems cap memory through control groups. This is the least cap, in bytes,
   on the groups that the file `membership` lists and on all above them; infinite if there is none.
 */
double memory_group_limit(const char *membership, const char *mount);

/* Refuses, with both sizes, if `what` cannot fit in the memory that this process may use. */
ibstab_status memory_admit(double bytes, const char *what, ibstab_error *error);

#endif
