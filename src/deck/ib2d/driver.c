#include "deck/ib2d/driver.h"

#include <ctype.h>
#include <string.h>

#include "base/names.h"
#include "deck/ib2d/scripts.h"
#include "deck/text.h"

/* The path of that script in a folder, which is relative to the deck's; NULL if it is not there. */
static const char *find_in(deck *d, const char *folder, const char *name)
{
    const bool is_own = strcmp(folder, ".") == 0;
    const char *stem = pool_format(&d->memory, "%s%s%s", is_own ? "" : folder,
                                   is_own || names_end_with(folder, "/") ? "" : "/", name);
    const char *path = stem ? deck_path(d, stem, d->index_base ? ".m" : ".py") : NULL;
    return path && text_exists(path) ? path : NULL;
}

/* The deck's own folder comes first, then what the main script adds, then where IB2d keeps it. */
static const char *find_script(deck *d, const char *name)
{
    static const char *const usual[] = {"../IBM_Blackbox", "../../IBM_Blackbox",
                                        "../../../IBM_Blackbox", "../../../../IBM_Blackbox"};
    const deck_notes *added = &d->ib2d.added_folders;
    const char *path = find_in(d, ".", name);
    for (int i = 0; i < added->count && !path; i++)
        path = find_in(d, added->text[i], name);
    for (size_t i = 0; i < COUNT_OF(usual) && !path; i++)
        path = find_in(d, usual[i], name);
    return path;
}

/* The next line without any blanks, or NULL. */
static const char *next_squeezed(script *s)
{
    char *line = script_next_line(s);
    char *to = line;
    for (const char *from = line; from && *from; from++)
        if (!isspace((unsigned char)*from))
            *to++ = *from;
    if (to)
        *to = '\0';
    return line;
}

/* The fault is to copy xLag to xLag_h under a test of ctsave, the count of saved frames, and not of
   cter, the count of steps. Returns that test's line, or 0. */
static int find_skipping(script driver)
{
    int test_line = 0;
    for (const char *line = next_squeezed(&driver); line; line = next_squeezed(&driver)) {
        if (strncmp(line, "if", 2) == 0 || strncmp(line, "else", 4) == 0)
            test_line = strstr(line, "ctsave") && !strstr(line, "cter") ? driver.line : 0;
        const char *copy = strstr(line, "xLag_h=xLag");
        if (copy && strchr(";,", copy[strlen("xLag_h=xLag")]) && test_line)
            return test_line;
    }
    return 0;
}

static bool has_line(script s, const char *start, const char *ending)
{
    for (const char *line = next_squeezed(&s); line; line = next_squeezed(&s))
        if (strstr(line, start) && strstr(strstr(line, start), ending))
            return true;
    return false;
}

/* The old advection differences the product u², and the new one expands it. Only drivers from
   before the change read the layout without blocks. */
static advection_form detect_advection(const ib2d_input *input)
{
    const char *path = find_script(input->deck, "please_Update_Fluid_Velocity");
    const bool is_old =
        path ? has_line(script_open(input->deck, path), "U_sq_x=", "D(") : !input->has_blocks;
    return is_old ? ADVECTION_IB2D_OLD : ADVECTION_IB2D_NEW;
}

static bool detect_skipping(const ib2d_input *input, const char *driver)
{
    deck *d = input->deck;
    if (d->index_base == 0 || !input->has_blocks)
        return false;
    if (driver)
        d->simulator.skipping_line = (place){driver, find_skipping(script_open(d, driver))};
    return !driver || d->simulator.skipping_line.line > 0;
}

ibstab_status ib2d_study_driver(ib2d_input *input, const deck_options *options, ibstab_error *error)
{
    enum { PYTHON_PRINT_DUMP = 100 };
    deck *d = input->deck;
    const char *key = ib2d_find(input, "print_dump") ? "print_dump" : "print_Dump";
    double dump = d->index_base ? 0 : PYTHON_PRINT_DUMP;
    TRY(ib2d_number(input, key, &dump, error));
    if (ib2d_find(input, key))
        d->frame_setting = (deck_setting){key, {d->input, ib2d_find(input, key)->line}, dump};

    ib2d_study_main_script(d);
    const char *driver = find_script(d, "IBM_Driver");
    if (driver)
        d->ib2d.driver_folder =
            pool_format(&d->memory, "%.*s.", (int)(names_without_folder(driver) - driver), driver);
    d->ib2d.passes_wrong_table =
        d->index_base == 0 && d->ib2d.calls[ROUTINE_BEAMS] &&
        !(driver &&
          has_line(script_open(d, driver), "=update_nonInv_Beams(", ",nonInv_beams_info)"));
    d->simulator.advection = options->advection < 0    ? detect_advection(input)
                             : options->advection == 0 ? ADVECTION_IB2D_OLD
                                                       : ADVECTION_IB2D_NEW;

    const bool skips = options->half_step == HALF_STEP_DETECTED
                           ? detect_skipping(input, driver)
                           : options->half_step == HALF_STEP_SKIPPED;
    if (skips && dump > 1e15)
        return ib2d_refuse(input, key, "at most 1e15", error);
    d->simulator.skipped_half_steps = skips && dump >= 1 ? floor(dump) + 1 : 0;
    return IBSTAB_OK;
}
