#include "base/error.h"

#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Numbers in messages have a decimal point, whatever locale the calling program has set. */
PRINTF_LIKE(2, 0)
static void write_message(ibstab_error *error, const char *format, va_list arguments)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t previous = uselocale(plain);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    uselocale(previous);
    if (plain)
        freelocale(plain);
}

void error_set(ibstab_error *error, ibstab_status status, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    write_message(error, format, arguments);
    va_end(arguments);
}

void error_prefix(ibstab_error *error, const char *format, ...)
{
    if (!error)
        return;
    const ibstab_error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    write_message(error, format, arguments);
    va_end(arguments);
    const size_t used = strlen(error->message);
    snprintf(error->message + used, sizeof error->message - used, "%s", cause.message);
}

const char *ibstab_status_text(ibstab_status status)
{
    switch (status) {
    case IBSTAB_OK:
        return "success";
    case IBSTAB_INVALID:
        return "invalid input";
    case IBSTAB_NO_MEMORY:
        return "out of memory";
    case IBSTAB_NOT_CONVERGED:
        return "no convergence";
    case IBSTAB_IO:
        return "a write failed";
    case IBSTAB_NO_LIMIT:
        return "no finite limit";
    case IBSTAB_CALLBACK_FAILED:
        return "a callback failed";
    case IBSTAB_BUSY:
        return "in use by the callback's caller";
    }
    return "unknown status";
}
