/* Assertions that the suites share. */
#ifndef UNIT_CHECK_H
#define UNIT_CHECK_H

#include <criterion/criterion.h>
#include <string.h>

#include "support/shapes.h"

static inline void check_within(double got, double wanted, double allowed, const char *what,
                                int line)
{
    cr_assert(fabs(got - wanted) <= allowed, "line %d: %s is %.17g, not %.17g +- %.2g", line, what,
              got, wanted, allowed);
}

static inline void check_close(double got, double wanted, double relative, const char *what,
                               int line)
{
    check_within(got, wanted, relative * fabs(wanted), what, line);
}

static inline void check_failure(ibstab_status got, ibstab_status wanted, const ibstab_error *error,
                                 const char *words)
{
    cr_assert(got == wanted && error->status == wanted, "expected a failure about '%s', got %d: %s",
              words, got, error->message);
    cr_assert(strstr(error->message, words), "'%s' lacks '%s'", error->message, words);
}

#define WITHIN(got, wanted, absolute) check_within(got, wanted, absolute, #got, __LINE__)
#define CLOSE(got, wanted, relative) check_close(got, wanted, relative, #got, __LINE__)

/* The call passes `error` on. */
#define FAILS(call, status, words)                                                                 \
    do {                                                                                           \
        ibstab_error failure = {0};                                                                \
        ibstab_error *error = &failure;                                                            \
        check_failure(call, status, error, words);                                                 \
    } while (0)
#define REFUSES(call, words) FAILS(call, IBSTAB_INVALID, words)

#endif
