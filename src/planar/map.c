#include "planar/map.h"

#include "planar/mode.h"
#include "planar/planar.h"

ibstab_status planar_map_prepare(planar_map *map, const sheet *s, sheet_term term, pool *memory,
                                 ibstab_error *error)
{
    TRY(sheet_validate(s, error));
    *map = (planar_map){*s, term, {NULL}, across_correlate(s, s->shift[s->dim - 1])};
    for (int axis = 0; axis < s->dim - 1; axis++) {
        map->along[axis] = POOL_ARRAY(memory, along_sums, (size_t)s->cells);
        if (!map->along[axis])
            return NO_MEMORY(error);
        TRY(along_table(s, s->shift[axis], map->along[axis], error));
    }
    return IBSTAB_OK;
}

double planar_map_at(const planar_map *map, const int xi[2])
{
    const sheet *s = &map->sheet;
    double weight[TERM_COUNT] = {0};
    weight[map->term] = 1;
    const along_sums *second = s->dim == 3 ? &map->along[1][xi[1]] : NULL;
    const mode_stiffness stiffness = mode_stiffness_of(s, weight, &map->along[0][xi[0]], second);
    const across_wave wave = across_wave_at(s, 0, xi);
    const symmetric g = across_matrix(s, &map->across, &wave);
    return planar_paper_c(s, map->term, mode_eigenvalue_above(&stiffness, &g, 0));
}
