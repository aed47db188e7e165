/* An option's text, turned into the values that it stands for. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include "base/error.h"
#include "cli/option.h"

#include <stddef.h>

enum { MAX_SWEEP = 1000000 };

typedef struct {
    double *number; /* malloc'ed; a choice is its place in the list */
    size_t count, capacity;
} value_list;

/* Replaces the list with the values of `3`, `16,32`, `4:128`, `0:0.25:2` or `16:x2:256`. */
ibstab_status values_parse(const option *spec, const char *text, value_list *list,
                           ibstab_error *error);

#endif
