#include "deck/exodus/exodus.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/names.h"
#include "deck/exodus/netcdf_file.h"
#include "deck/text.h"

enum { MOST_NAMES = 4096, LONGEST_NAME = 1024, BYTES_PER_NODE = 400 };
static const double FARTHEST = 1e30; /* netCDF fills what was never written with 1e37 */

typedef struct {
    netcdf_file file;
    pool *memory;
    exodus_mesh *result;
    double *buffer; /* a value for each node */
    size_t frames;
} reader;

static ibstab_status read_length(const reader *r, const char *dimension, int most, int *length,
                                 ibstab_error *error)
{
    const size_t found = netcdf_length(r->file, dimension);
    if (found == 0 || found > (size_t)most)
        return INVALID(error, "its %s is %zu; it must be from 1 to %d", dimension, found, most);
    *length = (int)found;
    return IBSTAB_OK;
}

/* A list of `count` names that ends with NULL. */
static ibstab_status read_names(const reader *r, const char *variable, int count,
                                const char ***names, ibstab_error *error)
{
    int width = 0;
    TRY(read_length(r, netcdf_length(r->file, "len_name") ? "len_name" : "len_string", LONGEST_NAME,
                    &width, error));
    char *text = POOL_ARRAY(r->memory, char, (size_t)count *width);
    *names = POOL_ARRAY(r->memory, const char *, (size_t)count + 1);
    if (!text || !*names)
        return NO_MEMORY(error);
    TRY(netcdf_read(r->file, (netcdf_slice){variable, count, width, 0, count}, NETCDF_CHARS, text,
                    error));
    for (int i = 0; i < count; i++, text += width) {
        text[width - 1] = '\0';
        (*names)[i] = text;
    }
    return IBSTAB_OK;
}

static ibstab_status read_axis(const reader *r, netcdf_slice slice, int axis, vec *points,
                               ibstab_error *error)
{
    TRY(netcdf_read(r->file, slice, NETCDF_DOUBLES, r->buffer, error));
    for (int i = 0; i < r->result->mesh.nodes; i++) {
        points[i].at[axis] = r->buffer[i];
        if (!(fabs(r->buffer[i]) <= FARTHEST))
            return INVALID(error, "node %d has the value %g in %s", i + 1, r->buffer[i],
                           slice.variable);
    }
    return IBSTAB_OK;
}

/* Older files have one variable for all axes. A 2D mesh may have a z, if that is constant. */
static ibstab_status read_coordinates(const reader *r, ibstab_error *error)
{
    static const char *const names[] = {"coordx", "coordy", "coordz"};
    fem_mesh *m = &r->result->mesh;
    const size_t nodes = (size_t)m->nodes;
    int axes = 0;
    TRY(read_length(r, "num_dim", MAX_DIM, &axes, error));
    if (axes < m->dim)
        return INVALID(error, "it is a mesh in %dD, and the deck is in %dD", axes, m->dim);
    for (int axis = 0; axis < min_int(axes, MAX_DIM); axis++)
        TRY(read_axis(r,
                      netcdf_has(r->file, "coord")
                          ? (netcdf_slice){"coord", axes, nodes, axis, 1}
                          : (netcdf_slice){names[axis], nodes, 0, 0, nodes},
                      axis, m->reference, error));
    for (int i = m->nodes - 1; m->dim == 2 && i >= 0; i--) {
        if (m->reference[i].at[2] != m->reference[0].at[2])
            return INVALID(error, "it is a mesh in 3D, and the deck is in 2D");
        m->reference[i].at[2] = 0;
    }
    return IBSTAB_OK;
}

static ibstab_status read_positions(const reader *r, int frame, ibstab_error *error)
{
    fem_mesh *m = &r->result->mesh;
    const char **names = NULL;
    int count = 0;
    TRY(read_length(r, "num_nod_var", MOST_NAMES, &count, error));
    TRY(read_names(r, "name_nod_var", count, &names, error));
    for (int axis = 0; axis < m->dim; axis++) {
        char name[32];
        snprintf(name, sizeof name, "X_%d", axis);
        const int index = names_find(names, name);
        if (index < 0)
            return INVALID(
                error, "it has nodal variables, but the position %s is missing from them", name);
        snprintf(name, sizeof name, "vals_nod_var%d", index + 1);
        TRY(read_axis(r, (netcdf_slice){name, r->frames, m->nodes, frame - 1, 1}, axis, m->position,
                      error));
    }
    return netcdf_read(r->file, (netcdf_slice){"time_whole", r->frames, 0, frame - 1, 1},
                       NETCDF_DOUBLES, &r->result->time, error);
}

static ibstab_status find_kind(const char *name, size_t nodes, cell_kind *kind, ibstab_error *error)
{
    static const struct {
        const char *start;
        int dim;
        bool is_simplex;
    } families[] = {{"EDGE", 1, false},  {"BAR", 1, false}, {"BEAM", 1, false},
                    {"TRUSS", 1, false}, {"TRI", 2, true},  {"QUAD", 2, false},
                    {"SHELL", 2, false}, {"TET", 3, true},  {"HEX", 3, false}};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        for (*kind = 0; *kind < CELL_KINDS; ++*kind) {
            const cell_type *type = &cell_types[*kind];
            if (strncasecmp(name, families[i].start, strlen(families[i].start)) == 0 &&
                type->dim == families[i].dim && type->is_simplex == families[i].is_simplex &&
                (size_t)type->nodes == nodes)
                return IBSTAB_OK;
        }
    return INVALID(error, "this analysis does not cover elements of the type '%s' with %zu nodes",
                   name, nodes);
}

static size_t block_length(const reader *r, const char *start, int block)
{
    char name[32];
    snprintf(name, sizeof name, "%s%d", start, block + 1);
    return netcdf_length(r->file, name);
}

static ibstab_status read_block(const reader *r, int block, int most_cells, ibstab_error *error)
{
    fem_mesh *m = &r->result->mesh;
    const size_t cells = block_length(r, "num_el_in_blk", block);
    const size_t each = block_length(r, "num_nod_per_el", block);
    char variable[32];
    char type[32];
    cell_kind kind = CELL_KINDS;
    if (cells == 0)
        return IBSTAB_OK;
    if (cells > (size_t)(most_cells - m->cells))
        return INVALID(error, "its blocks have more than the %d elements that it declares",
                       most_cells);
    snprintf(variable, sizeof variable, "connect%d", block + 1);
    if (!netcdf_has(r->file, variable))
        return INVALID(error, "the variable %s is missing", variable);
    netcdf_attribute(r->file, variable, "elem_type", type, sizeof type);
    TRY(find_kind(type, each, &kind, error));
    if (cell_types[kind].dim != m->dim && cell_types[kind].dim != m->dim - 1)
        return INVALID(error, "%s is neither a volume nor a surface in %dD", type, m->dim);
    int *node = POOL_ARRAY(r->memory, int, cells *each);
    if (!node)
        return NO_MEMORY(error);
    TRY(netcdf_read(r->file, (netcdf_slice){variable, cells, each, 0, cells}, NETCDF_INTS, node,
                    error));
    for (size_t i = 0; i < cells * each; i++) {
        if (node[i] < 1 || node[i] > m->nodes)
            return INVALID(error,
                           "element %zu names node %d, but the nodes are numbered from 1 to %d",
                           m->cells + i / each + 1, node[i], m->nodes);
        node[i]--;
    }
    for (size_t i = 0; i < cells; i++)
        m->cell[m->cells++] =
            (mesh_cell){.kind = kind, .block = block, .reference_node = node + i * each};
    return IBSTAB_OK;
}

static ibstab_status read_blocks(const reader *r, int cells, ibstab_error *error)
{
    exodus_mesh *e = r->result;
    TRY(read_length(r, "num_el_blk", MESH_MAX_BLOCKS, &e->blocks, error));
    e->block_id = POOL_ARRAY(r->memory, int, (size_t)e->blocks);
    if (!e->block_id)
        return NO_MEMORY(error);
    TRY(netcdf_read(r->file, (netcdf_slice){"eb_prop1", e->blocks, 0, 0, e->blocks}, NETCDF_INTS,
                    e->block_id, error));
    if (netcdf_has(r->file, "eb_names"))
        TRY(read_names(r, "eb_names", e->blocks, &e->block_name, error));
    for (int block = 0; block < e->blocks; block++)
        TRY(read_block(r, block, cells, error));
    if (e->mesh.cells != cells)
        return INVALID(error, "its blocks have %d of the %d elements that it declares",
                       e->mesh.cells, cells);
    return IBSTAB_OK;
}

static ibstab_status read_mesh(reader *r, int frame, ibstab_error *error)
{
    fem_mesh *m = &r->result->mesh;
    int cells = 0;
    TRY(read_length(r, "num_nodes", MESH_MAX_NODES, &m->nodes, error));
    TRY(read_length(r, "num_elem", MESH_MAX_CELLS, &cells, error));
    TRY(memory_admit(((double)m->nodes + cells) * BYTES_PER_NODE, "the mesh", error));
    r->frames = netcdf_length(r->file, "time_step");
    r->result->has_positions = r->frames > 0 && netcdf_length(r->file, "num_nod_var") > 0;
    const size_t frames = r->result->has_positions ? r->frames : 1;
    if ((size_t)frame > frames)
        return INVALID(error, "there is no frame %d: it has %zu", frame, frames);
    r->buffer = POOL_ARRAY(r->memory, double, (size_t)m->nodes);
    m->reference = POOL_ARRAY(r->memory, vec, (size_t)m->nodes);
    m->position =
        r->result->has_positions ? POOL_ARRAY(r->memory, vec, (size_t)m->nodes) : m->reference;
    m->cell = POOL_ARRAY(r->memory, mesh_cell, (size_t)cells);
    if (r->memory->failed)
        return NO_MEMORY(error);
    TRY(read_coordinates(r, error));
    TRY(read_blocks(r, cells, error));
    return r->result->has_positions ? read_positions(r, frame, error) : IBSTAB_OK;
}

ibstab_status exodus_read(const char *path, int dim, int frame, exodus_mesh *result, pool *memory,
                          ibstab_error *error)
{
    *result = (exodus_mesh){.mesh.dim = dim, .time = NAN};
    reader r = {.memory = memory, .result = result};
    ibstab_status status = netcdf_open(path, &r.file, error);
    if (status == IBSTAB_OK) {
        status = read_mesh(&r, frame, error);
        netcdf_close(r.file);
    }
    if (status == IBSTAB_OK)
        status = mesh_finish(&result->mesh, memory, error);
    if (status != IBSTAB_OK)
        error_prefix(error, "%s: ", path);
    return status;
}

bool exodus_is_hdf5(const char *path)
{
    char start[sizeof "CDF"] = "";
    return text_peek(path, start, sizeof start, NULL) == IBSTAB_OK && strcmp(start, "CDF") != 0;
}
