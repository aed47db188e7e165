// The library from C++: the paper's wall has K dt^2 / (rho h) = 32/3.
#include <cmath>
#include <ibstab/ibstab.h>

int main()
{
    ibstab_sheet *wall = nullptr;
    double dt = 0;
    const bool answered = ibstab_sheet_create(3, 32, 2, 1, 1, &wall, nullptr) == IBSTAB_OK &&
                          ibstab_sheet_set_force(wall, 8e4, 0, 0, 0, nullptr) == IBSTAB_OK &&
                          ibstab_sheet_critical_step(wall, &dt, nullptr) == IBSTAB_OK;
    ibstab_sheet_destroy(wall);
    return answered && std::fabs(8e4 * dt * dt * 32 - 32.0 / 3) < 1e-10 ? 0 : 1;
}
