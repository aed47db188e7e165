/* Failures travel up as a status, with a one-line message beside it. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <ibstab/common.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

void error_set(ibstab_error *error, ibstab_status status, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Puts more context, such as a file's name, in front of the message. */
void error_prefix(ibstab_error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Macros, so that the compiler and the analyser see which status is returned. */
#define FAIL(error, status, ...) (error_set(error, status, __VA_ARGS__), status)
#define INVALID(error, ...) FAIL(error, IBSTAB_INVALID, __VA_ARGS__)
#define NO_LIMIT(error, ...) FAIL(error, IBSTAB_NO_LIMIT, __VA_ARGS__)
#define NO_MEMORY(error) FAIL(error, IBSTAB_NO_MEMORY, "out of memory")

/* Returns from the caller if the call fails. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const ibstab_status tried = (call);                                                        \
        if (tried != IBSTAB_OK)                                                                    \
            return tried;                                                                          \
    } while (0)

#endif
