/* C at every in-plane wavenumber. In 2D and on the staggered grid it includes the projection, so
   that it relates to the critical step as the paper's C does. */
#ifndef PLANAR_MAP_H
#define PLANAR_MAP_H

#include "base/memory.h"
#include "planar/across.h"
#include "planar/along.h"

typedef struct {
    sheet sheet;
    sheet_term term;
    along_sums *along[MAX_DIM - 1];
    across_correlations across;
} planar_map;

/* The map's tables belong to `memory`. */
ibstab_status planar_map_prepare(planar_map *map, const sheet *s, sheet_term term, pool *memory,
                                 ibstab_error *error);

/* For 0 ≤ xi[i] < N. */
double planar_map_at(const planar_map *map, const int xi[2]);

#endif
