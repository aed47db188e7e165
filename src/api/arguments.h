/* The checks that every public function starts with. */
#ifndef API_ARGUMENTS_H
#define API_ARGUMENTS_H

#include "base/error.h"

/* Returns from the caller, naming the argument, if it is NULL. */
#define REQUIRE(pointer)                                                                           \
    TRY((pointer) ? IBSTAB_OK : INVALID(error, "%s: %s is NULL", __func__, #pointer))

#endif
