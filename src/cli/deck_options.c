#include "cli/deck_options.h"
#include "base/names.h"
#include "child/child.h"

static void take_number(void *out, const char *column, double value)
{
    output_number(out, column, value);
}

static void take_flag(void *out, const char *column, bool value)
{
    output_flag(out, column, value);
}

static void take_text(void *out, const char *column, const char *text)
{
    output_text(out, column, text);
}

column_sink deck_columns(output *out)
{
    return (column_sink){
        .number = take_number, .flag = take_flag, .text = take_text, .context = out};
}

typedef struct {
    const char *path;
    const deck_options *options;
    deck *deck;
} reading;

static void read_quietly(const void *context)
{
    const reading *r = context;
    deck_read(r->path, r->options, r->deck, NULL);
}

/* libsilo trusts its files, and can crash on one that is cut short. */
static ibstab_status try_silo_first(const reading *r, ibstab_error *error)
{
    const char *frame = r->options->positions;
    *r->deck = (deck){0};
    if (frame && names_end_with(frame, ".silo") && !child_survives(read_quietly, r))
        return INVALID(error, "%s is damaged: libsilo crashes on its points", frame);
    return IBSTAB_OK;
}

ibstab_status deck_from_settings(const settings *s, output *out, deck *d, ibstab_error *error)
{
    deck_options options = {
        .index_base = (int)settings_optional(s, OPT_INDEX_BASE),
        .mesh_width = settings_optional(s, OPT_MESH_WIDTH),
        .density = settings_optional(s, OPT_RHO),
        .viscosity = settings_optional(s, OPT_MU),
        .weight = settings_optional(s, OPT_WEIGHT),
        .kernel = (int)settings_optional(s, OPT_KERNEL),
        .layout = (int)settings_optional(s, OPT_GRID),
        .half_step = settings_has(s, OPT_HALF_STEP) ? (half_step_rule)settings_int(s, OPT_HALF_STEP)
                                                    : HALF_STEP_DETECTED,
        .speed = settings_optional(s, OPT_SPEED),
        .advection = (int)settings_optional(s, OPT_IB2D_ADVECTION),
        .frame = (int)settings_optional(s, OPT_FRAME),
        .parts = settings_text(s, OPT_PARTS),
        .scheme = settings_scheme(s),
        .periods = settings_text(s, OPT_PERIODS),
        .positions = settings_text(s, OPT_POSITIONS),
        .survives = child_survives,
    };
    for (int kind = 0; kind < DECK_SCALED_KINDS; kind++)
        options.scale[kind] = settings_optional(s, (option_id)(OPT_SCALE + kind));
    TRY(try_silo_first(&(reading){settings_text(s, OPT_PATH), &options, d}, error));
    const ibstab_status status = deck_read(settings_text(s, OPT_PATH), &options, d, error);
    for (int i = 0; i < d->hint.count; i++)
        console_add_hint(out->console, d->hint.text[i]);
    TRY(status);
    const column_sink row = deck_columns(out);
    columns_of_deck(d, &row);
    return d->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

void deck_print_warnings(const deck *d, output *out)
{
    for (int i = 0; i < d->warnings.count; i++)
        console_say(out->console, "warning: %s", d->warnings.text[i]);
}
