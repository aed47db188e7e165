#include "cli/pictures.h"

#include "cli/whole_file.h"

static void write_vec(FILE *file, vec v, char between, char after)
{
    fprintf(file, "%.17g%c%.17g%c%.17g%c", v.at[0], between, v.at[1], between, v.at[2], after);
}

static vec position_of(const point_picture *p, int i)
{
    return p->displacement ? vec_add(p->position[i], p->displacement[i]) : p->position[i];
}

static void write_vtk_header(FILE *file, const char *dataset)
{
    fprintf(file, "# vtk DataFile Version 2.0\nibstab\nASCII\nDATASET %s\n", dataset);
}

static void write_points_vtk(FILE *file, const void *context)
{
    const point_picture *p = context;
    write_vtk_header(file, "POLYDATA");
    fprintf(file, "POINTS %d double\n", p->count);
    for (int i = 0; i < p->count; i++)
        write_vec(file, position_of(p, i), ' ', '\n');
    fprintf(file, "VERTICES %d %d\n", p->count, 2 * p->count);
    for (int i = 0; i < p->count; i++)
        fprintf(file, "1 %d\n", i);
    fprintf(file, "POINT_DATA %d\nVECTORS %s double\n", p->count, p->name);
    for (int i = 0; i < p->count; i++)
        write_vec(file, p->vector[i], ' ', '\n');
}

static void write_points_csv(FILE *file, const void *context)
{
    const point_picture *p = context;
    fputs("x,y,z,dx,dy,dz\n", file);
    for (int i = 0; i < p->count; i++) {
        write_vec(file, position_of(p, i), ',', ',');
        write_vec(file, p->vector[i], ',', '\n');
    }
}

typedef struct {
    const grid *grid;
    const double *field;
} field_picture;

static vec velocity_in_cell(const field_picture *p, size_t n)
{
    const int beyond = p->grid->layout == IBSTAB_STAGGERED;
    vec u = {{0}};
    for (int a = 0; a < p->grid->dim; a++) {
        int cell[MAX_DIM];
        grid_cell(p->grid, n, cell);
        const double here = p->field[grid_index(p->grid, a, cell)];
        cell[a] += beyond;
        u.at[a] = (here + p->field[grid_index(p->grid, a, cell)]) / 2;
    }
    return u;
}

static void write_velocity_vtk(FILE *file, const void *context)
{
    const field_picture *p = context;
    const grid *g = p->grid;
    write_vtk_header(file, "STRUCTURED_POINTS");
    fprintf(file, "DIMENSIONS %d %d %d\nORIGIN ", g->cells[0], g->cells[1],
            g->dim == 3 ? g->cells[2] : 1);
    write_vec(file, grid_position(g, -1, (const int[MAX_DIM]){0}), ' ', '\n');
    fputs("SPACING ", file);
    write_vec(file, (vec){{g->width[0], g->width[1], g->width[g->dim - 1]}}, ' ', '\n');
    fprintf(file, "POINT_DATA %zu\nVECTORS velocity double\n", grid_cell_count(g));
    for (size_t n = 0; n < grid_cell_count(g); n++)
        write_vec(file, velocity_in_cell(p, n), ' ', '\n');
}

ibstab_status picture_points_vtk(const char *path, const point_picture *points, ibstab_error *error)
{
    return whole_file_write(path, write_points_vtk, points, error);
}

ibstab_status picture_points_csv(const char *path, const point_picture *points, ibstab_error *error)
{
    return whole_file_write(path, write_points_csv, points, error);
}

ibstab_status picture_velocity_vtk(const char *path, const grid *g, const double *field,
                                   ibstab_error *error)
{
    return whole_file_write(path, write_velocity_vtk, &(field_picture){g, field}, error);
}
