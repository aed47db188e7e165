#include "deck/deck.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "deck/formats.h"
#include "deck/locate.h"
#include "deck/notes.h"
#include "deck/positions.h"
#include "deck/text.h"
#include "deck/what_if.h"

static ibstab_status read_text(deck *d, const text_file *text, const deck_options *options,
                               ibstab_error *error)
{
    d->format = locate_format(text->bytes);
    if (!d->format)
        return INVALID(error,
                       "%s is not an input file of IB2d or IBAMR: it has neither Fluid_Parameters "
                       "nor CartesianGeometry; for another code, give bare files: a .vertex file "
                       "and --mesh-width",
                       d->input);
    if (options->weight >= 0)
        return INVALID(error, "--weight is for a bare .vertex file; %s has its own", d->input);
    if (text->oddity)
        deck_warn_lenient(d, d->input, 0, text->oddity);
    return d->format->read(d, text->bytes, options, error);
}

static ibstab_status read_input(deck *d, const deck_options *options, ibstab_error *error)
{
    if (names_end_with(d->input, ".vertex")) {
        d->format = &bare_format;
        return d->format->read(d, NULL, options, error);
    }
    text_file text;
    TRY(text_load(d->input, TEXT_MAX_INPUT, &text, error));
    const ibstab_status status = read_text(d, &text, options, error);
    free(text.bytes);
    return status;
}

const char *const deck_half_step_names[] = {"taken", "skipped", NULL};

const char *const deck_advection_names[] = {"old", "new", NULL};

deck_options deck_as_written(void)
{
    deck_options options = {.index_base = -1,
                            .mesh_width = -1,
                            .density = -1,
                            .viscosity = -1,
                            .weight = -1,
                            .kernel = -1,
                            .layout = -1,
                            .speed = -1,
                            .advection = -1,
                            .frame = -1,
                            .half_step = HALF_STEP_DETECTED,
                            .scheme = {-1, -1, -1, -1}};
    for (int kind = 0; kind < DECK_SCALED_KINDS; kind++)
        options.scale[kind] = -1;
    return options;
}

static ibstab_status refuse_foreign_options(const deck *d, const deck_options *options,
                                            ibstab_error *error)
{
    if (options->index_base >= 0 && options->index_base != d->index_base)
        return INVALID(error, "--index-base is for IB2d decks; the files of %s count from 0",
                       d->input);
    if (options->half_step == HALF_STEP_SKIPPED && d->format != &ib2d_format)
        return INVALID(error, "--half-step is for IB2d decks, and %s is not one", d->input);
    if ((options->frame > 0 || options->parts) && d->frame_number == 0)
        return INVALID(error, "%s is for finite-element decks, and %s is not one",
                       options->parts ? "--parts" : "--frame", d->input);
    if (options->advection >= 0 && d->format != &ib2d_format)
        return INVALID(error, "--ib2d-advection is for IB2d decks, and %s is not one", d->input);
    if (options->periods && d->format != &bare_format)
        return INVALID(error, "--periods is for a bare .vertex file; %s has its own domain",
                       d->input);
    return IBSTAB_OK;
}

/* A user who chooses another scheme is not asking about the simulator's own habits. */
static ibstab_status choose_scheme(deck *d, const scheme_choice *choice, ibstab_error *error)
{
    if (!scheme_is_chosen(choice))
        return IBSTAB_OK;
    for (int i = 0; i < d->levels; i++)
        d->level[i].problem.scheme = scheme_apply_choice(d->level[i].problem.scheme, choice);
    const time_scheme *scheme = &deck_finest(d)->scheme;
    d->simulator.states_scheme = false;
    d->simulator.late_force = NULL;
    if (!scheme_is_midpoint(scheme))
        d->simulator.skipped_half_steps = 0;
    return d->lacks_viscosity ? scheme_refuse_without_viscosity(scheme, error) : IBSTAB_OK;
}

ibstab_status deck_read(const char *path, const deck_options *options, deck *d, ibstab_error *error)
{
    *d = (deck){.time = NAN};
    TRY(locate_input(d, path, error));
    const ibstab_status status = read_input(d, options, error);
    TRY(d->memory.failed ? NO_MEMORY(error) : status);
    TRY(refuse_foreign_options(d, options, error));
    TRY(choose_scheme(d, &options->scheme, error));
    TRY(what_if_scale(d, options->scale, error));
    if (options->mesh_width > 0 && !deck_finest(d)->mesh)
        what_if_warn_of_leaks(d);
    if (options->positions && !d->is_moved)
        TRY(positions_apply(d, options->positions, error));
    for (int i = 0; i < d->levels; i++) {
        problem_set_coincidence(&d->level[i].problem);
        TRY(problem_check(&d->level[i].problem, error));
    }
    return d->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

void deck_override_fluid(const deck_options *options, problem *p)
{
    if (options->density >= 0)
        p->density = options->density;
    if (options->viscosity >= 0)
        p->viscosity = options->viscosity;
    if (options->kernel >= 0)
        p->grid.kernel = (ibstab_kernel)options->kernel;
    if (options->layout >= 0)
        p->grid.layout = (ibstab_grid)options->layout;
}

void deck_release(deck *d)
{
    for (int i = 0; i < d->levels; i++)
        structure_release(&d->level[i].problem.structure);
    pool_release(&d->memory);
}

const char *deck_unix_name(deck *d, const char *name)
{
    const bool has_drive =
        isalpha((unsigned char)name[0]) && name[1] == ':' && name[2] && strchr("\\/", name[2]);
    if (!has_drive && !strchr(name, '\\'))
        return name;
    char *converted =
        has_drive ? pool_format(&d->memory, "/mnt/%c%s", tolower((unsigned char)name[0]), name + 2)
                  : pool_format(&d->memory, "%s", name);
    for (char *c = converted; c && *c; c++)
        if (*c == '\\')
            *c = '/';
    return converted;
}

static const char *in_folder(deck *d, const char *stem, const char *extension)
{
    return stem
               ? pool_format(&d->memory, "%s%s%s", stem[0] == '/' ? "" : d->folder, stem, extension)
               : NULL;
}

/* A file may really have a backslash in its name. */
static const char *as_meant(deck *d, const char *stem, const char *extension)
{
    const char *literal = strchr(stem, '\\') ? in_folder(d, stem, extension) : NULL;
    return literal && text_exists(literal) ? stem : deck_unix_name(d, stem);
}

const char *deck_path(deck *d, const char *stem, const char *extension)
{
    return in_folder(d, as_meant(d, stem, extension), extension);
}

const char *deck_search(deck *d, const char *stem, const char *extension)
{
    stem = as_meant(d, stem, extension);
    if (!stem)
        return NULL;
    const char *const places[] = {in_folder(d, stem, ""),
                                  pool_format(&d->memory, "%s../%s", d->folder, stem), stem};
    for (size_t i = 0; i < COUNT_OF(places) && stem[0] != '/' && !d->memory.failed; i++) {
        const char *path = pool_format(&d->memory, "%s%s", places[i], extension);
        if (path && text_exists(path))
            return places[i];
    }
    return places[0];
}

const char *deck_short_path(const deck *d, const char *path)
{
    const size_t length = strlen(d->folder);
    return strncmp(path, d->folder, length) == 0 ? path + length : path;
}

const deck_part *deck_part_of(const deck *d, int level, int point)
{
    const deck_part *part = d->part;
    while (part->level != level || point >= part->first + part->count)
        part++;
    return part;
}

place deck_drag_place(const deck *d, vec position)
{
    const deck_ib2d *own = &d->ib2d;
    if (!own->drag_file)
        return (place){0};
    const double height = d->level[0].problem.structure.ib2d.box.at[1];
    return (place){
        own->drag_file,
        own->drag_lines[lround(position.at[1] / height * own->drag_rows) % own->drag_rows]};
}

bool deck_has_routines(const deck *d)
{
    for (routine_kind kind = 0; kind < ROUTINES; kind++)
        if (d->ib2d.calls[kind])
            return true;
    return false;
}
