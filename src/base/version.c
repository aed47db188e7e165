#include <ibstab/common.h>

const char *ibstab_version(void)
{
    return IBSTAB_VERSION;
}
