#include "cli/deck_options.h"

static void apply_overrides(const settings *s, problem *p)
{
    if (settings_has(s, OPT_RHO))
        p->density = settings_real(s, OPT_RHO);
    if (settings_has(s, OPT_KERNEL))
        p->grid.kernel = (ibstab_kernel)settings_int(s, OPT_KERNEL);
    if (settings_has(s, OPT_GRID))
        p->grid.layout = (ibstab_grid)settings_int(s, OPT_GRID);
}

ibstab_status deck_from_settings(const settings *s, output *out, deck *d, ibstab_error *error)
{
    const deck_options options = {settings_has(s, OPT_INDEX_BASE) ? settings_int(s, OPT_INDEX_BASE)
                                                                  : -1,
                                  settings_real(s, OPT_MESH_WIDTH)};
    TRY(deck_read(settings_text(s, OPT_PATH), &options, d, error));
    if (settings_has(s, OPT_POSITIONS))
        TRY(deck_move(d, settings_text(s, OPT_POSITIONS), error));
    for (int i = 0; i < d->levels; i++) {
        apply_overrides(s, &d->level[i].problem);
        TRY(problem_check(&d->level[i].problem, error));
    }
    const problem *finest = &d->level[d->levels - 1].problem;
    output_text(out, "format", d->format->name);
    output_number(out, "index_base", d->index_base);
    output_number(out, "mesh_width", finest->grid.width[0]);
    output_number(out, "rho", finest->density);
    output_text(out, "kernel", kernel_names[finest->grid.kernel]);
    output_text(out, "grid", option_table[OPT_GRID].choices[finest->grid.layout]);
    output_text(out, "left_out", deck_join(d, &d->left_out, " "));
    return d->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

void deck_print_warnings(const deck *d, output *out)
{
    for (int i = 0; i < d->warnings.count; i++)
        console_say(out->console, "warning: %s", d->warnings.text[i]);
}

const char *deck_join(deck *d, const deck_notes *notes, const char *between)
{
    const char *joined = "";
    for (int i = 0; joined && i < notes->count; i++)
        joined = pool_format(&d->memory, "%s%s%s", joined, i ? between : "", notes->text[i]);
    return joined ? joined : "";
}
