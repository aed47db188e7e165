/* From an IB2d deck's settings to its problem. docs/decks.md says what IB2d computes. */
#include <string.h>

#include "deck/formats.h"
#include "deck/ib2d/files.h"
#include "deck/notes.h"

static const double GRAVITY = 9.80665;

static const char *const unmodelled[] = {
    "FV_LT_muscle",        "3_element_muscle", "user_force_model", "arb_ext_force",
    "update_springs",      "update_target",    "update_beams",     "update_nonInv_beams",
    "update_damp_springs", "electro_phys",     "porous_media",     "poroelastic",
    "coagulation",         "brinkman",         "boussinesq",       "concentration",
};

static ibstab_status refuse(const ib2d_input *input, const char *key, const char *wanted,
                            ibstab_error *error)
{
    const ib2d_setting *setting = ib2d_find(input, key);
    return INVALID(error, "%s:%d: %s is %.40s; it must be %s", input->deck->input, setting->line,
                   key, *setting->text ? setting->text : "empty", wanted);
}

static ibstab_status read_positive(ib2d_input *input, const char *key, double *value,
                                   ibstab_error *error)
{
    TRY(ib2d_require(input, key, error));
    TRY(ib2d_number(input, key, value, error));
    return is_workable(*value) ? IBSTAB_OK
                               : refuse(input, key, "positive, from 1e-30 to 1e30", error);
}

static ibstab_status read_axis(ib2d_input *input, int axis, problem *p, ibstab_error *error)
{
    const char *key = axis ? "Ny" : "Nx";
    double cells = 0;
    TRY(ib2d_require(input, key, error));
    TRY(ib2d_number(input, key, &cells, error));
    _Static_assert(GRID_MAX_CELLS == 65536, "the message below names the limit");
    if (cells != floor(cells) || cells < 4 || cells > GRID_MAX_CELLS)
        return refuse(input, key, "a whole number from 4 to 65536", error);
    p->grid.cells[axis] = (int)cells;
    if (p->grid.cells[axis] % 2)
        deck_warn_lenient(input->deck, input->deck->input, ib2d_find(input, key)->line,
                          "an odd number of cells");
    TRY(read_positive(input, axis ? "Ly" : "Lx", &p->structure.ib2d_box.at[axis], error));
    p->grid.width[axis] = p->structure.ib2d_box.at[axis] / cells;
    return IBSTAB_OK;
}

static ibstab_status read_fluid(ib2d_input *input, problem *p, ibstab_error *error)
{
    TRY(ib2d_require(input, "mu", error));
    TRY(ib2d_number(input, "mu", &p->viscosity, error));
    if (p->viscosity < 0)
        return refuse(input, "mu", "at least 0", error);
    TRY(read_positive(input, "rho", &p->density, error));
    TRY(read_positive(input, "dt", &input->deck->dt, error));
    TRY(read_axis(input, 0, p, error));
    TRY(read_axis(input, 1, p, error));
    double support = 4;
    TRY(ib2d_number(input, "supp", &support, error));
    if (support < 4 || fmod(support, 2) != 0)
        return refuse(input, "supp", "even and at least 4, or IB2d cuts its kernel short", error);
    if (!ib2d_find(input, "supp") || !ib2d_find(input, "Tfinal"))
        deck_warn_lenient(input->deck, input->deck->input, 0, "a deck without supp or Tfinal");
    return IBSTAB_OK;
}

static ibstab_status read_gravity(ib2d_input *input, structure *s, ibstab_error *error)
{
    bool on = false;
    vec direction = {{0}};
    TRY(ib2d_flag(input, "gravity", &on, error));
    if (!on)
        return IBSTAB_OK;
    TRY(ib2d_number(input, "x_gravity_vec_comp", &direction.at[0], error));
    TRY(ib2d_number(input, "y_gravity_vec_comp", &direction.at[1], error));
    if (is_workable(vec_length(direction)))
        s->gravity = vec_scale(GRAVITY / vec_length(direction), direction);
    return IBSTAB_OK;
}

static ibstab_status read_stem(const ib2d_input *input, const char **stem, ibstab_error *error)
{
    TRY(ib2d_require(input, "string_name", error));
    deck *d = input->deck;
    const ib2d_setting *name = ib2d_find(input, "string_name");
    const char quote = name->text[0];
    const int length = (int)strlen(name->text);
    const int quoted = quote == '"' || quote == '\'';
    if (length <= 2 * quoted || (quoted && name->text[length - 1] != quote))
        return refuse(input, "string_name", "the files' name in double quotes, without % or #",
                      error);
    if (quote != '"')
        deck_warn_lenient(d, d->input, name->line, "a name without double quotes");
    *stem = pool_format(&d->memory, "%.*s", length - 2 * quoted, name->text + quoted);
    return *stem ? IBSTAB_OK : NO_MEMORY(error);
}

static ibstab_status list_left_out(ib2d_input *input, ibstab_error *error)
{
    for (size_t i = 0; i < COUNT_OF(unmodelled); i++) {
        bool on = false;
        TRY(ib2d_flag(input, unmodelled[i], &on, error));
        if (on)
            deck_note(&input->deck->left_out, unmodelled[i]);
    }
    return IBSTAB_OK;
}

/* Where the MATLAB and the Python version differ. */
static ibstab_status follow_version(ib2d_input *input, problem *p, ibstab_error *error)
{
    deck *d = input->deck;
    const bool matlab = d->index_base == 1;
    const double *h = p->grid.width;
    const double ds = (matlab ? fmin(h[0], h[1]) : h[0]) / 2;
    p->structure.weight = ds;
    p->structure.beam_reach[0] = 5 * ds;
    p->structure.beam_reach[1] = matlab ? 5 * ds : HUGE_VAL;
    double dump = 0;
    TRY(ib2d_number(input, ib2d_find(input, "print_dump") ? "print_dump" : "print_Dump", &dump,
                    error));
    if (matlab && dump >= 1)
        deck_warn(d,
                  "%s: IB2d's MATLAB version skips the half step for the first %.10g steps "
                  "(print_dump + 1), which can blow up a run below the limit",
                  d->input, dump + 1);
    if (!matlab && input->matlab_only_line)
        deck_warn_lenient(d, d->input, input->matlab_only_line,
                          "arithmetic, a semicolon or a missing blank, in Python");
    return IBSTAB_OK;
}

static ibstab_status read_deck(deck *d, char *text, const deck_options *options,
                               ibstab_error *error)
{
    problem *p = &d->level[d->levels++].problem;
    *p = (problem){.grid.dim = 2, .structure = structure_empty(2)};
    ib2d_input input;
    const char *stem = NULL;
    TRY(ib2d_parse(d, text, &input, error));
    TRY(read_fluid(&input, p, error));
    TRY(read_gravity(&input, &p->structure, error));
    TRY(list_left_out(&input, error));
    TRY(read_stem(&input, &stem, error));
    TRY(ib2d_read_files(&input, stem, options->index_base, error));
    return follow_version(&input, p, error);
}

const deck_format ib2d_format = {"ib2d", "IB2d", read_deck};
