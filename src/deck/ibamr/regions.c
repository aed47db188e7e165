#include "deck/ibamr/regions.h"

#include <ctype.h>
#include <string.h>

#include "base/names.h"
#include "deck/ibamr/element_coupling.h"
#include "deck/notes.h"
#include "deck/text.h"

static const char *const keys[] = {"mesh",
                                   "blocks",
                                   "material",
                                   "shear_modulus",
                                   "rest_pressure",
                                   "bulk_modulus",
                                   "bulk_quad_order",
                                   "body_stiffness",
                                   "body_damping",
                                   "surface_stiffness",
                                   "surface_damping",
                                   "normal_damping",
                                   "delta_fcn",
                                   NULL};

/* Each becomes one element, if either of its keys is positive. */
static const struct {
    element_kind kind;
    const char *stiffness, *damping;
    bool is_normal;
} terms[] = {
    {ELEMENT_SHEAR, "shear_modulus", "", false},
    {ELEMENT_BULK, "bulk_modulus", "", false},
    {ELEMENT_BODY, "body_stiffness", "body_damping", false},
    {ELEMENT_SURFACE, "surface_stiffness", "surface_damping", false},
    {ELEMENT_SURFACE, "", "normal_damping", true},
};

/* A name in capitals is a variable of the user's own. */
static ibstab_status check_key(const entry *e, const entry *ibstab, ibstab_error *error)
{
    const char *letter = e->name;
    while (*letter && !islower((unsigned char)*letter))
        letter++;
    if (e->values && !*letter)
        return IBSTAB_OK;
    if (e->parent == ibstab)
        return e->values ? BAD_PLACE(error, e->where,
                                     "%.60s belongs in a block for its part, as in IBStab { body { "
                                     "%.60s = ... } }",
                                     e->name, e->name)
                         : IBSTAB_OK;
    const ibstab_status status = names_choose(keys, e->name, "key", &(int){0}, error);
    if (status != IBSTAB_OK)
        error_prefix(error, "%s:%d: ", e->where.path, e->where.line);
    return status;
}

static ibstab_status find_mesh(deck *d, ibamr_region *region, ibstab_error *error)
{
    const char *name = NULL;
    TRY(database_require(region->block, "mesh", error));
    TRY(database_string(region->block, "mesh", &name, error));
    region->mesh = deck_search(d, name, "");
    if (!region->mesh)
        return NO_MEMORY(error);
    if (!text_exists(region->mesh))
        return BAD_KEY(error, region->block, "mesh",
                       "the file %s is missing, there and one folder up; if IBAMR has not run yet, "
                       "one step of it writes that file",
                       region->mesh);
    return IBSTAB_OK;
}

static bool is_region(const entry *e, const entry *ibstab)
{
    return e->parent == ibstab && database_block(ibstab, e->name) == e;
}

ibstab_status ibamr_list_regions(deck *d, const entry *ibstab, ibamr_region **regions, int *count,
                                 ibstab_error *error)
{
    *count = 0;
    for (const entry *e = ibstab->database->newest; e; e = e->older) {
        if (e->parent == ibstab || e->parent->parent == ibstab)
            TRY(check_key(e, ibstab, error));
        *count += is_region(e, ibstab);
    }
    if (*count == 0 || *count > DECK_MAX_PARTS)
        return BAD_PLACE(error, ibstab->where,
                         "IBStab has %d blocks; it needs one for each part, and may have %d",
                         *count, DECK_MAX_PARTS);
    *regions = POOL_ARRAY(&d->memory, ibamr_region, (size_t)*count);
    if (!*regions)
        return NO_MEMORY(error);
    int next = *count;
    for (const entry *e = ibstab->database->newest; e; e = e->older)
        if (is_region(e, ibstab))
            (*regions)[--next].block = e;
    for (int i = 0; i < *count; i++)
        TRY(find_mesh(d, &(*regions)[i], error));
    return IBSTAB_OK;
}

static int find_block(const exodus_mesh *mesh, const datum *wanted)
{
    if (wanted->kind == DATUM_STRING)
        return mesh->block_name && *wanted->string ? names_find(mesh->block_name, wanted->string)
                                                   : -1;
    for (int i = 0; wanted->kind == DATUM_INTEGER && i < mesh->blocks; i++)
        if (mesh->block_id[i] == creal(wanted->number))
            return i;
    return -1;
}

static ibstab_status read_blocks(deck *d, const entry *block, const exodus_mesh *mesh,
                                 const bool **chosen, ibstab_error *error)
{
    const entry *key = database_find(block, "blocks");
    if (!key)
        return IBSTAB_OK;
    bool *is_chosen = POOL_ARRAY(&d->memory, bool, (size_t)mesh->blocks);
    if (!is_chosen)
        return NO_MEMORY(error);
    *chosen = is_chosen;
    deck_notes known = {0};
    for (int i = 0; i < min_int(mesh->blocks, DECK_MAX_NOTES + 1); i++)
        deck_note(&known, pool_format(&d->memory, "%d", mesh->block_id[i]));
    for (int i = 0; i < max_int(key->count, 1); i++) {
        const int index = key->values ? find_block(mesh, &key->values[i]) : -1;
        if (index < 0)
            return BAD_PLACE(error, key->where,
                             "value %d of blocks is not the number or the name of an element "
                             "block; the mesh has %s",
                             i + 1, deck_join(d, &known, ", "));
        is_chosen[index] = true;
    }
    return IBSTAB_OK;
}

static ibstab_status read_modulus(const entry *block, const char *key, double *value,
                                  ibstab_error *error)
{
    TRY(database_reals(block, key, 1, value, error));
    if (*value != 0 && !is_workable(*value))
        return BAD_KEY(error, block, key, "%s is %g; it must be 0, or from 1e-30 to 1e30", key,
                       *value);
    return IBSTAB_OK;
}

/* What the region's terms have in common. */
static ibstab_status read_material(deck *d, const entry *block, fem_term *common,
                                   ibstab_error *error)
{
    const char *name = material_names[MATERIAL_NEO_HOOKEAN];
    int index = 0;
    double shear = 0;
    TRY(database_string(block, "material", &name, error));
    if (names_choose(material_names, name, "material", &index, error) != IBSTAB_OK) {
        error_prefix(error, "%s:%d: ", database_place(block, "material").path,
                     database_place(block, "material").line);
        return IBSTAB_INVALID;
    }
    common->material = (material_kind)index;
    TRY(read_modulus(block, "shear_modulus", &shear, error));
    double pressure = shear;
    TRY(read_modulus(block, "rest_pressure", &pressure, error));
    if (pressure != shear && (shear == 0 || common->material != MATERIAL_NEO_HOOKEAN))
        return BAD_KEY(error, block, "rest_pressure",
                       "rest_pressure needs the material NEO_HOOKEAN, with a shear_modulus");
    common->pressure = shear > 0 ? pressure / shear : 0;
    if (pressure > 0 && database_find(block, "rest_pressure"))
        deck_note_source(d, (stiffness_source){.kind = ELEMENT_SHEAR,
                                               .setting = database_setting(
                                                   database_find(block, "rest_pressure"))});
    return IBSTAB_OK;
}

static ibstab_status add_term(deck *d, const entry *block, size_t row, fem_term term,
                              const fem_mesh *mesh, fem_body *body, ibstab_error *error)
{
    element *e = &term.element;
    TRY(read_modulus(block, terms[row].stiffness, &e->stiffness, error));
    TRY(read_modulus(block, terms[row].damping, &e->damping, error));
    const entry *key =
        database_find(block, e->stiffness > 0 ? terms[row].stiffness : terms[row].damping);
    if (!key || (e->stiffness == 0 && e->damping == 0))
        return IBSTAB_OK;
    e->kind = terms[row].kind;
    e->file = key->where.path;
    e->line = key->where.line;
    term.is_normal = terms[row].is_normal;
    if (e->kind != ELEMENT_SURFACE && !mesh_is_volume(mesh))
        return BAD_PLACE(error, key->where,
                         "%s needs a volume mesh, and this one is of %s; a curve or a surface "
                         "takes surface_stiffness",
                         key->name, mesh_type(mesh)->name);
    if (e->kind == ELEMENT_BULK)
        TRY(ibamr_read_order(block, "bulk_quad_order", &term.order, error));
    if (e->stiffness > 0)
        deck_note_source(d, (stiffness_source){.kind = e->kind, .setting = database_setting(key)});
    const ibstab_status status = fem_add_term(body, &term, error);
    if (status != IBSTAB_OK)
        error_prefix(error, "%s: ", d->part[d->parts - 1].file);
    return status;
}

ibstab_status ibamr_add_region(deck *d, const entry *block, const exodus_mesh *mesh, fem_body *body,
                               ibstab_error *error)
{
    fem_term common = {.name = block->name};
    TRY(read_blocks(d, block, mesh, &common.blocks, error));
    TRY(read_material(d, block, &common, error));
    for (size_t row = 0; row < COUNT_OF(terms); row++)
        TRY(add_term(d, block, row, common, &mesh->mesh, body, error));
    return IBSTAB_OK;
}
