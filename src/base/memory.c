#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/names.h"
#include "base/system.h"

enum { CACHE_LINE = 64 };

struct pool_block {
    struct pool_block *older;
};

void *pool_array(pool *owner, size_t count, size_t size)
{
    const size_t overhead = sizeof(struct pool_block) + CACHE_LINE;
    const bool fits = count <= (PTRDIFF_MAX - overhead) / size;
    /* calloc, because pages that are never touched then cost nothing. */
    struct pool_block *block = fits ? calloc(1, count * size + overhead) : NULL;
    if (!block) {
        owner->failed = true;
        return NULL;
    }
    block->older = owner->newest;
    owner->newest = block;
    char *start = (char *)(block + 1);
    system_prefer_huge_pages(start, count * size); /* a sweep over a grid touches many pages */
    return start + (CACHE_LINE - (uintptr_t)start % CACHE_LINE);
}

void *pool_copy(pool *owner, const void *items, size_t count, size_t size)
{
    void *copy = pool_array(owner, count, size);
    return copy && count > 0 ? memcpy(copy, items, count * size) : copy;
}

char *pool_format(pool *owner, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = POOL_ARRAY(owner, char, size);
    if (text) {
        va_start(arguments, format);
        vsnprintf(text, size, format, arguments);
        va_end(arguments);
    }
    return text;
}

void pool_release(pool *owner)
{
    struct pool_block *block = owner->newest;
    *owner = (pool){0};
    while (block) {
        struct pool_block *older = block->older;
        free(block);
        block = older;
    }
}

void *array_reserve(void *array, size_t *capacity, size_t needed, size_t size)
{
    if (array && needed <= *capacity)
        return array;
    if (needed > PTRDIFF_MAX / 4 / size)
        return NULL;
    const size_t larger = needed + needed / 2 + 4;
    void *moved = realloc(array, larger * size);
    if (moved)
        *capacity = larger;
    return moved;
}

static double resource_limit(int resource)
{
    struct rlimit limit;
    const bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return limited ? (double)limit.rlim_cur : HUGE_VAL;
}

static double read_limit(const char *folder, const char *name)
{
    char path[PATH_MAX];
    char line[32] = "";
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    if (!file)
        return HUGE_VAL;
    const double bytes = fgets(line, sizeof line, file) ? (double)strtoull(line, NULL, 10) : 0;
    fclose(file);
    return bytes > 0 ? bytes : HUGE_VAL;
}

/* A line is "0::/group" in version 2, and "7:memory:/group" in version 1. */
static double limit_of_group(char *line, const char *mount)
{
    names_cut(&line, ":");
    const char *controllers = names_cut(&line, ":");
    if (!line || (*controllers && !strstr(controllers, "memory")))
        return HUGE_VAL;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/%s%s", mount, *controllers ? "memory" : "",
             names_cut(&line, "\n"));
    double least = HUGE_VAL;
    for (char *end = folder + strlen(folder); end && end >= folder + strlen(mount);
         end = strrchr(folder, '/')) {
        *end = '\0';
        least =
            fmin(least, read_limit(folder, *controllers ? "memory.limit_in_bytes" : "memory.max"));
    }
    return least;
}

double memory_group_limit(const char *membership, const char *mount)
{
    double least = read_limit(mount, "memory.max");
    char line[PATH_MAX];
    FILE *file = fopen(membership, "r");
    while (file && fgets(line, sizeof line, file))
        least = fmin(least, limit_of_group(line, mount));
    if (file)
        fclose(file);
    return least;
}

ibstab_status memory_admit(double bytes, const char *what, ibstab_error *error)
{
    const double installed = system_installed_memory();
    const double usable =
        fmin(fmin(installed, memory_group_limit("/proc/self/cgroup", "/sys/fs/cgroup")),
             fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)));
    if (bytes <= usable)
        return IBSTAB_OK;
    return INVALID(error, "%s would need %.3g GB of memory, and there is %.3g GB", what,
                   bytes / 1e9, usable / 1e9);
}
