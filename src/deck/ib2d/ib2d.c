/* From an IB2d deck's settings to its problem. docs/reference/ib2d.md has what IB2d computes. */
#include <string.h>

#include "deck/formats.h"
#include "deck/ib2d/driver.h"
#include "deck/ib2d/media.h"
#include "deck/ib2d/version.h"
#include "deck/notes.h"
#include "deck/what_if.h"

static const double GRAVITY = 9.80665;

/* A routine is called if its flag is on, and so is that of the elements that it rewrites. */
static const struct {
    const char *flag, *needs;
} routines[ROUTINES] = {
    [ROUTINE_SPRINGS] = {"update_springs", "springs"},
    [ROUTINE_TARGETS] = {"update_target", "target_pts"},
    [ROUTINE_TORSIONAL_BEAMS] = {"update_beams", "beams"},
    [ROUTINE_BEAMS] = {"update_nonInv_beams", "nonInvariant_beams"},
    [ROUTINE_DAMPED_SPRINGS] = {"update_damp_springs", "damped_springs"},
    [ROUTINE_MUSCLES] = {"FV_LT_muscle", "FV_LT_muscle"},
    [ROUTINE_POINT_FORCE] = {"user_force_model", "user_force_model"},
    [ROUTINE_FLUID_FORCE] = {"arb_ext_force", "arb_ext_force"},
};

static const char *const unsupported_flags[] = {"3_element_muscle", "electro_phys", "coagulation",
                                                "boussinesq"};

static ibstab_status read_positive(ib2d_input *input, const char *key, double *value,
                                   ibstab_error *error)
{
    TRY(ib2d_require(input, key, error));
    TRY(ib2d_number(input, key, value, error));
    return is_workable(*value) ? IBSTAB_OK
                               : ib2d_refuse(input, key, "positive, from 1e-30 to 1e30", error);
}

static ibstab_status read_axis(ib2d_input *input, int axis, problem *p, ibstab_error *error)
{
    const char *key = axis ? "Ny" : "Nx";
    double cells = 0;
    TRY(ib2d_require(input, key, error));
    TRY(ib2d_number(input, key, &cells, error));
    _Static_assert(GRID_MAX_CELLS == 65536, "the message below names the limit");
    if (cells != floor(cells) || cells < 4 || cells > GRID_MAX_CELLS)
        return ib2d_refuse(input, key, "a whole number from 4 to 65536", error);
    p->grid.cells[axis] = (int)cells;
    if (p->grid.cells[axis] % 2)
        deck_warn_lenient(input->deck, input->deck->input, ib2d_find(input, key)->line,
                          "an odd number of cells");
    TRY(read_positive(input, axis ? "Ly" : "Lx", &p->structure.ib2d.box.at[axis], error));
    p->grid.width[axis] = p->structure.ib2d.box.at[axis] / cells;
    return IBSTAB_OK;
}

static ibstab_status read_fluid(ib2d_input *input, problem *p, ibstab_error *error)
{
    TRY(ib2d_require(input, "mu", error));
    TRY(ib2d_number(input, "mu", &p->viscosity, error));
    if (p->viscosity < 0)
        return ib2d_refuse(input, "mu", "at least 0", error);
    TRY(read_positive(input, "rho", &p->density, error));
    TRY(read_positive(input, "dt", &input->deck->dt, error));
    input->deck->step_setting =
        (deck_setting){"dt", {input->deck->input, ib2d_find(input, "dt")->line}, input->deck->dt};
    TRY(read_axis(input, 0, p, error));
    TRY(read_axis(input, 1, p, error));
    double support = 4;
    TRY(ib2d_number(input, "supp", &support, error));
    if (support < 4 || fmod(support, 2) != 0)
        return ib2d_refuse(input, "supp", "even and at least 4, or IB2d cuts its kernel short",
                           error);
    input->deck->ib2d.support = support;
    TRY(ib2d_number(input, "Tfinal", &input->deck->duration, error));
    input->deck->duration = fmax(input->deck->duration, 0);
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

static ibstab_status read_stem(const ib2d_input *input, ibstab_error *error)
{
    TRY(ib2d_require(input, "string_name", error));
    deck *d = input->deck;
    const ib2d_setting *name = ib2d_find(input, "string_name");
    const char quote = name->text[0];
    const int length = (int)strlen(name->text);
    const int quoted = quote == '"' || quote == '\'';
    if (length <= 2 * quoted || (quoted && name->text[length - 1] != quote))
        return ib2d_refuse(input, "string_name", "the files' name in double quotes, without % or #",
                           error);
    if (quote != '"')
        deck_warn_lenient(d, d->input, name->line, "a name without double quotes");
    d->ib2d.stem = pool_format(&d->memory, "%.*s", length - 2 * quoted, name->text + quoted);
    return d->ib2d.stem ? IBSTAB_OK : NO_MEMORY(error);
}

static ibstab_status list_code(ib2d_input *input, ibstab_error *error)
{
    deck *d = input->deck;
    for (routine_kind kind = 0; kind < ROUTINES; kind++) {
        bool on = false;
        TRY(ib2d_flag(input, routines[kind].flag, &on, error));
        if (on)
            TRY(ib2d_flag(input, routines[kind].needs, &d->ib2d.calls[kind], error));
        if (d->ib2d.calls[kind])
            deck_note(&d->left_out, routines[kind].flag);
    }
    for (size_t i = 0; i < COUNT_OF(unsupported_flags); i++) {
        bool on = false;
        TRY(ib2d_flag(input, unsupported_flags[i], &on, error));
        /* Python reads this flag, and never uses it. */
        if (on &&
            !(input->version == IB2D_PYTHON && strcmp(unsupported_flags[i], "electro_phys") == 0)) {
            deck_note(&d->left_out, unsupported_flags[i]);
            deck_note(&d->unsupported_flags, unsupported_flags[i]);
        }
    }
    return IBSTAB_OK;
}

/* A restarted run has saved frames, so it skips no half step. */
static ibstab_status read_restart(ib2d_input *input, const deck_options *options,
                                  ibstab_error *error)
{
    deck *d = input->deck;
    double restart = 0;
    TRY(ib2d_number(input, "Restart_Flag", &restart, error));
    if (restart != 0 && options->half_step == HALF_STEP_DETECTED)
        d->simulator.skipped_half_steps = 0;
    if (restart != 0 && !options->positions)
        deck_doubt(d, &d->doubts, DOUBT_RESTART,
                   "%s:%d: with Restart_Flag, IB2d starts from a saved frame and not from the "
                   ".vertex file; give that frame with --positions",
                   d->input, ib2d_find(input, "Restart_Flag")->line);
    return IBSTAB_OK;
}

static void follow_version(problem *p, bool python)
{
    const double *h = p->grid.width;
    const double ds = (python ? h[0] : fmin(h[0], h[1])) / 2;
    p->structure.weight = ds;
    p->structure.ib2d.python = python;
    p->structure.ib2d.beam_reach[0] = 5 * ds;
    p->structure.ib2d.beam_reach[1] = python ? HUGE_VAL : 5 * ds;
}

static void warn_of_version(const ib2d_input *input)
{
    deck *d = input->deck;
    if (input->version == IB2D_PYTHON && input->matlab_only_line)
        deck_warn_lenient(d, d->input, input->matlab_only_line,
                          "arithmetic, a semicolon or a missing blank, in Python");
    if (strcmp(d->input + strlen(d->folder), "input2d") != 0)
        deck_warn(d, "%s: IB2d itself reads only the file called input2d", d->input);
}

/* What a key means depends on the version, and the version shows in the files that the keys switch
   on. So a first reading takes what either version would, and its remarks are dropped. */
static ibstab_status survey(deck *d, const char *text, int index_base, ib2d_survey *found,
                            ibstab_error *error)
{
    const deck_notes warnings = d->warnings;
    char *copy = pool_format(&d->memory, "%s", text);
    if (!copy)
        return NO_MEMORY(error);
    ib2d_input input;
    d->index_base = 1;
    TRY(ib2d_parse(d, copy, IB2D_EITHER, &input, error));
    TRY(read_fluid(&input, &d->level[0].problem, error));
    TRY(read_stem(&input, error));
    TRY(ib2d_survey_files(&input, found, error));
    d->warnings = warnings;
    d->doubts = (deck_doubts){0};
    ib2d_choose_version(d, index_base, found);
    return IBSTAB_OK;
}

static ibstab_status require_a_limit(const ib2d_input *input, const problem *p, ibstab_error *error)
{
    const deck *d = input->deck;
    if (structure_has_force(&p->structure) || p->drag || d->concentration.diffusivity > 0 ||
        d->concentration.uptake > 0 || deck_has_routines(d))
        return IBSTAB_OK;
    return INVALID(error, "%s: no elastic force at all: %s%s%s", d->input,
                   p->structure.element_count
                       ? "no element has any stiffness"
                       : "no springs, targets, beams or masses are switched on",
                   input->ignored ? "; " : "", input->ignored ? input->ignored : "");
}

static ibstab_status read_deck(deck *d, char *text, const deck_options *options,
                               ibstab_error *error)
{
    problem *p = &d->level[d->levels++].problem;
    *p = (problem){.grid.dim = 2, .structure = structure_empty(2)};
    d->simulator = (deck_simulator){.states_scheme = true, .can_be_rehearsed = true};
    ib2d_survey found;
    ib2d_input input;
    TRY(survey(d, text, options->index_base, &found, error));
    TRY(ib2d_parse(d, text, d->index_base ? IB2D_MATLAB : IB2D_PYTHON, &input, error));
    TRY(read_fluid(&input, p, error));
    deck_override_fluid(options, p);
    if (options->mesh_width > 0)
        TRY(what_if_refine(d, p->grid.width[0] / options->mesh_width, 2, GRID_MAX_CELLS, &p->grid,
                           error));
    follow_version(p, input.version == IB2D_PYTHON);
    TRY(read_gravity(&input, &p->structure, error));
    TRY(read_stem(&input, error));
    TRY(list_code(&input, error));
    TRY(ib2d_read_files(&input, &found, error));
    TRY(ib2d_read_media(&input, error));
    TRY(ib2d_study_driver(&input, options, error));
    TRY(read_restart(&input, options, error));
    warn_of_version(&input);
    return require_a_limit(&input, p, error);
}

const deck_format ib2d_format = {"ib2d", "IB2d", read_deck};
