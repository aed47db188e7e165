/* How IBFEMethod, IBFESurfaceMethod or IIMethod couples a mesh to the fluid. */
#ifndef DECK_IBAMR_ELEMENT_COUPLING_H
#define DECK_IBAMR_ELEMENT_COUPLING_H

#include "deck/ibamr/database.h"
#include "fem/body.h"

/* Finds the block of the method for such a mesh, and reads it. The kernels are left as they are
   unless `reads_kernels`. Fails, by name, for a coupling that is not covered. */
ibstab_status ibamr_read_coupling(const entry *root, bool is_volume, bool reads_kernels,
                                  fem_coupling *coupling, const entry **method,
                                  ibstab_error *error);

/* An order of quadrature, as a number or as a name such as "THIRD". Leaves `order` alone if the key
   is absent. */
ibstab_status ibamr_read_order(const entry *block, const char *key, int *order,
                               ibstab_error *error);

#endif
