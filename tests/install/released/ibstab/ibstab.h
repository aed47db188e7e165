/* The largest stable time step of an immersed boundary simulation. See ibstab(3). */
#ifndef IBSTAB_IBSTAB_H
#define IBSTAB_IBSTAB_H

#include <ibstab/common.h>
#include <ibstab/sheet.h>
#include <ibstab/structure.h>

#endif
