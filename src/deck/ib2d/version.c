#include "deck/ib2d/version.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "deck/notes.h"
#include "deck/text.h"

enum { MAX_SCRIPT_BYTES = 4 << 20 };

static bool has_file(deck *d, const char *name, const char *ending)
{
    const char *path = deck_path(d, name, ending);
    return path && text_exists(path);
}

/* Returns the reason for its choice. */
static const char *detect_index_base(deck *d, const ib2d_survey *survey)
{
    const bool matlab = has_file(d, "main2d", ".m");
    const bool python = has_file(d, "main2d", ".py");
    const bool zero_occurs = survey->lowest == 0;
    const bool last_occurs = survey->highest >= survey->vertices;
    if (zero_occurs != last_occurs) {
        d->index_base = last_occurs;
        return zero_occurs ? "index 0 occurs" : "the highest index is the number of vertices";
    }
    if (matlab != python) {
        d->index_base = matlab;
        return matlab ? "main2d.m is there" : "main2d.py is there";
    }
    d->index_base = !zero_occurs;
    deck_warn(d,
              "%s: nothing shows whether indices count from 1 or 0; taking 1, unless --index-base "
              "says otherwise",
              d->input);
    return "a guess";
}

void ib2d_choose_version(deck *d, int given, ib2d_survey *survey)
{
    /* The MATLAB version reads only as many vertices as the count says. */
    const int declared = survey->declared_vertices;
    if (declared > 0 && declared < survey->vertices && survey->lowest > 0 &&
        survey->highest <= declared && given != 0)
        survey->vertices = declared;
    d->index_base = given;
    const char *reason = given < 0 ? detect_index_base(d, survey) : "--index-base";
    deck_note(&d->assumptions,
              pool_format(&d->memory, "Indices count from %d, as in %s (%s)", d->index_base,
                          d->index_base ? "MATLAB" : "Python", reason));
}

/* Takes the folder, which is relative to the deck's, if it has a driver. */
static bool try_folder(deck *d, const char *folder)
{
    const char *driver = d->index_base ? "/IBM_Driver.m" : "/IBM_Driver.py";
    if (!d->ib2d.driver_folder && has_file(d, folder, driver))
        d->ib2d.driver_folder = deck_path(d, folder, "");
    return d->ib2d.driver_folder;
}

/* A script that cannot be read is as good as none. */
static ibstab_status load_script(const char *path, text_file *text, ibstab_error *error)
{
    *text = (text_file){0};
    const bool out_of_memory =
        !path || text_load(path, MAX_SCRIPT_BYTES, text, NULL) == IBSTAB_NO_MEMORY;
    return out_of_memory ? NO_MEMORY(error) : IBSTAB_OK;
}

/* Each addpath goes before the earlier ones, and within one the first folder wins. */
static void follow_addpath(deck *d, char *arguments)
{
    const char *earlier = d->ib2d.driver_folder;
    d->ib2d.driver_folder = NULL;
    names_cut(&arguments, "'\"");
    while (arguments) {
        const char *folder = names_cut(&arguments, "'\"");
        if (*folder && try_folder(d, folder))
            return;
        names_cut(&arguments, "'\"");
    }
    d->ib2d.driver_folder = earlier;
}

/* The deck's own folder comes first, then what main2d.m adds, then where IB2d keeps it. */
static ibstab_status find_driver(deck *d, ibstab_error *error)
{
    static const char *const usual[] = {"../IBM_Blackbox", "../../IBM_Blackbox",
                                        "../../../IBM_Blackbox", "../../../../IBM_Blackbox"};
    if (try_folder(d, "."))
        return IBSTAB_OK;
    text_file script;
    TRY(load_script(deck_path(d, "main2d", ".m"), &script, error));
    char *rest = d->index_base ? script.bytes : NULL;
    for (char *line = text_next_line(&rest); line; line = text_next_line(&rest)) {
        char *call = strstr(text_strip(line, "%"), "addpath");
        if (call)
            follow_addpath(d, call);
    }
    free(script.bytes);
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        try_folder(d, usual[i]);
    return IBSTAB_OK;
}

static void squeeze(char *line)
{
    char *to = line;
    for (const char *from = line; *from; from++)
        if (!isspace((unsigned char)*from))
            *to++ = *from;
    *to = '\0';
}

/* The fault is to copy xLag to xLag_h under a test of ctsave, the count of saved frames, and not
   of cter, the count of steps. Returns that test's line, or 0. */
static int find_fault(char *rest)
{
    int test_line = 0;
    int number = 0;
    for (char *line = text_next_line(&rest); line; line = text_next_line(&rest)) {
        number++;
        line = text_strip(line, "%");
        squeeze(line);
        if (strncmp(line, "if", 2) == 0 || strncmp(line, "else", 4) == 0)
            test_line = strstr(line, "ctsave") && !strstr(line, "cter") ? number : 0;
        const char *copy = strstr(line, "xLag_h=xLag");
        if (copy && strchr(";,", copy[strlen("xLag_h=xLag")]) && test_line)
            return test_line;
    }
    return 0;
}

/* Only drivers from before the fault read the layout without blocks. */
static ibstab_status detect_skipping(const ib2d_input *input, bool *skips, ibstab_error *error)
{
    deck *d = input->deck;
    *skips = d->index_base == 1 && input->has_blocks;
    if (!*skips || !d->ib2d.driver_folder)
        return IBSTAB_OK;
    const char *path = pool_format(&d->memory, "%s%sIBM_Driver.m", d->ib2d.driver_folder,
                                   names_end_with(d->ib2d.driver_folder, "/") ? "" : "/");
    text_file driver;
    TRY(load_script(path, &driver, error));
    if (driver.bytes) {
        d->simulator.skipping_line = (place){path, find_fault(driver.bytes)};
        *skips = d->simulator.skipping_line.line > 0;
    }
    free(driver.bytes);
    return IBSTAB_OK;
}

ibstab_status ib2d_study_driver(ib2d_input *input, half_step_rule rule, ibstab_error *error)
{
    enum { PYTHON_PRINT_DUMP = 100 };
    deck *d = input->deck;
    const char *key = ib2d_find(input, "print_dump") ? "print_dump" : "print_Dump";
    double dump = d->index_base ? 0 : PYTHON_PRINT_DUMP;
    bool skips = rule == HALF_STEP_SKIPPED;
    TRY(ib2d_number(input, key, &dump, error));
    if (ib2d_find(input, key))
        d->frame_setting = (deck_setting){key, {d->input, ib2d_find(input, key)->line}, dump};
    TRY(find_driver(d, error));
    if (rule == HALF_STEP_DETECTED)
        TRY(detect_skipping(input, &skips, error));
    if (skips && dump > 1e15)
        return ib2d_refuse(input, key, "at most 1e15", error);
    d->simulator.skipped_half_steps = skips && dump >= 1 ? floor(dump) + 1 : 0;
    return IBSTAB_OK;
}
