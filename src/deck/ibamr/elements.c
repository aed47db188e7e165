#include "deck/ibamr/elements.h"

#include <sys/stat.h>

#include "deck/ibamr/element_coupling.h"
#include "deck/ibamr/regions.h"
#include "deck/notes.h"

typedef struct {
    deck *deck;
    const entry *root;
    const deck_options *options;
    fem_body *body;
    ibamr_region *region;
    int regions;
} loader;

static bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* Regions that name one file are of one part. Returns the first of them. */
static int first_of_part(const loader *l, int region)
{
    int first = 0;
    while (first < region && !is_same_file(l->region[first].mesh, l->region[region].mesh))
        first++;
    return first;
}

static ibstab_status read_own_kernel(const loader *l, int first, fem_coupling *c,
                                     ibstab_error *error)
{
    bool is_set = false;
    for (int i = first; i < l->regions; i++) {
        const entry *block = l->region[i].block;
        ibstab_kernel kernel = IBSTAB_KERNEL_IB4;
        if (!database_find(block, "delta_fcn") || first_of_part(l, i) != first)
            continue;
        TRY(ibamr_name_kernel(block, "delta_fcn", &kernel, error));
        if (is_set && kernel != c->spreading.kernel)
            return BAD_KEY(error, block, "delta_fcn",
                           "regions of one mesh must have the same delta_fcn");
        c->spreading.kernel = c->interpolation.kernel = kernel;
        is_set = true;
    }
    return IBSTAB_OK;
}

static void doubt_unequal_masses(const loader *l, const fem_coupling *c, const entry *method)
{
    deck *d = l->deck;
    if (c->lumps_force == c->lumps_velocity || d->doubts.text[DOUBT_COMPLEX])
        return;
    deck_fix *fix = &d->fix[DOUBT_COMPLEX];
    *fix = database_fix(method, "use_consistent_mass_matrix", c->lumps_velocity ? "FALSE" : "TRUE");
    fix->apply = fem_match_mass_matrices;
    fix->context = l->body;
    deck_doubt(d, &d->doubts, DOUBT_COMPLEX,
               "only the %s mass matrix is lumped, so at low viscosity the run can grow at any "
               "step; set %s = %s in %s%s",
               c->lumps_force ? "force's" : "velocity's", fix->name, fix->value, method->name,
               c->lumps_force ? ", or lump both with IB_use_consistent_mass_matrix = FALSE" : "");
}

typedef struct {
    deck *deck;
    const char *path;
    exodus_mesh *mesh;
} mesh_reading;

static ibstab_status read_mesh(const mesh_reading *r, ibstab_error *error)
{
    deck *d = r->deck;
    return exodus_read(r->path, d->level[0].problem.grid.dim, d->frame_number, r->mesh, &d->memory,
                       error);
}

static void read_mesh_quietly(const void *reading)
{
    read_mesh(reading, NULL);
}

/* The HDF5 library can crash on a damaged file. */
static ibstab_status read_mesh_safely(const loader *l, const mesh_reading *r, ibstab_error *error)
{
    if (l->options->survives && exodus_is_hdf5(r->path) &&
        !l->options->survives(read_mesh_quietly, r))
        return INVALID(error, "%s is damaged: libnetcdf crashes on it", r->path);
    return read_mesh(r, error);
}

static ibstab_status read_part(const loader *l, int first, ibstab_error *error)
{
    deck *d = l->deck;
    const problem *p = &d->level[0].problem;
    const char *path = l->region[first].mesh;
    exodus_mesh *mesh = POOL_ARRAY(&d->memory, exodus_mesh, 1);
    TRY(mesh ? read_mesh_safely(l, &(mesh_reading){d, path, mesh}, error) : NO_MEMORY(error));
    if (!mesh->has_positions)
        deck_note(&d->assumptions,
                  pool_format(&d->memory, "%s has no positions, and is taken as undeformed", path));
    d->time = isnan(d->time) ? mesh->time : d->time;

    const bool reads_kernels = l->options->kernel < 0;
    const entry *method = NULL;
    fem_coupling coupling = {.interpolation.kernel = p->grid.kernel,
                             .spreading.kernel = p->grid.kernel};
    TRY(ibamr_read_coupling(l->root, mesh_is_volume(&mesh->mesh), reads_kernels, &coupling, &method,
                            error));
    if (reads_kernels)
        TRY(read_own_kernel(l, first, &coupling, error));
    doubt_unequal_masses(l, &coupling, method);
    d->part[d->parts++] =
        (deck_part){.file = path, .first = p->structure.points, .count = mesh->mesh.nodes};
    const ibstab_status status = fem_add_part(l->body, &mesh->mesh, &coupling, error);
    if (status != IBSTAB_OK)
        error_prefix(error, "%s:%d: %s: ", method->where.path, method->where.line, method->name);
    TRY(status);
    for (int i = first; i < l->regions; i++)
        if (first_of_part(l, i) == first)
            TRY(ibamr_add_region(d, l->region[i].block, mesh, l->body, error));
    return IBSTAB_OK;
}

ibstab_status ibamr_read_body(deck *d, const entry *root, const deck_options *options,
                              ibstab_error *error)
{
    const entry *ibstab = database_block(root, "IBStab");
    problem *p = &d->level[0].problem;
    loader l = {.deck = d, .root = root, .options = options, .body = fem_create(p, &d->memory)};
    if (!l.body)
        return NO_MEMORY(error);
    if (options->positions)
        return INVALID(error,
                       "--positions is for points; choose a frame of %s's meshes with --frame",
                       d->input);
    d->frame_number = max_int(1, options->frame);
    d->is_moved = d->frame_number > 1;
    TRY(ibamr_list_regions(d, ibstab, &l.region, &l.regions, error));
    for (int i = 0; i < l.regions; i++)
        if (first_of_part(&l, i) == i)
            TRY(read_part(&l, i, error));
    if (!structure_has_force(&p->structure))
        return BAD_PLACE(error, ibstab->where,
                         "no elastic force at all: IBStab gives no modulus, stiffness or damping; "
                         "fill in those that the application uses");
    if (database_block(root, "IBStandardInitializer"))
        deck_note(&d->left_out, "point_structures");
    deck_note(
        &d->assumptions,
        "The forces are those of the IBStab block, and the application's code may have others");
    return fem_finish(l.body, error);
}
