#include "deck/locate.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/names.h"
#include "deck/formats.h"
#include "deck/text.h"

/* The first of these words to occur outside a comment decides. */
static const struct {
    const char *word;
    const deck_format *format;
} signs[] = {
    {"Fluid_Parameters", &ib2d_format},
    {"Lag_Structure_Info", &ib2d_format},
    {"CartesianGeometry", &ibamr_format},
    {"IBStandardInitializer", &ibamr_format},
    {"#include", &ibamr_format},
    {"string_name", &ib2d_format},
    {"Tfinal", &ib2d_format},
    {"IBHierarchyIntegrator", &ibamr_format},
    {"TimerManager", &ibamr_format},
};

static bool has_word(const char *text, const char *word)
{
    const size_t length = strlen(word);
    bool in_comment = false;
    for (const char *c = text; *c; c++) {
        if (!in_comment && strncmp(c, word, length) == 0 && !isalnum((unsigned char)c[length]))
            return true;
        in_comment =
            *c != '\n' && (in_comment || *c == '%' || *c == '#' || (*c == '/' && c[1] == '/'));
    }
    return false;
}

const deck_format *locate_format(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (has_word(text, signs[i].word))
            return signs[i].format;
    return NULL;
}

static int is_candidate(const struct dirent *entry)
{
    const char *name = entry->d_name;
    const bool backup =
        names_end_with(name, "~") || names_end_with(name, ".bak") || names_end_with(name, ".orig");
    return strncasecmp(name, "input", strlen("input")) == 0 && !backup;
}

static ibstab_status format_of(const char *path, const deck_format **format, ibstab_error *error)
{
    text_file text;
    const ibstab_status status = text_load(path, TEXT_MAX_INPUT, &text, NULL);
    *format = status == IBSTAB_OK ? locate_format(text.bytes) : NULL;
    free(text.bytes);
    return status == IBSTAB_NO_MEMORY ? NO_MEMORY(error) : IBSTAB_OK;
}

/* A sole candidate is taken whatever it holds, so that the error can be about that file.
   IB2d reads only the one called input2d. */
static ibstab_status choose(deck *d, struct dirent **entries, int count, ibstab_error *error)
{
    char list[600] = "";
    int found = 0;
    for (int i = 0; i < count; i++) {
        const char *path = pool_format(&d->memory, "%s%s", d->folder, entries[i]->d_name);
        if (!path)
            return NO_MEMORY(error);
        const deck_format *format = NULL;
        if (count > 1)
            TRY(format_of(path, &format, error));
        if (count > 1 && !format)
            continue;
        d->input = path;
        if (format == &ib2d_format && strcmp(entries[i]->d_name, "input2d") == 0)
            return IBSTAB_OK;
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", found++ ? ", " : "", entries[i]->d_name);
    }
    if (found == 0)
        return INVALID(
            error,
            "%s has no input2d or input3d; name an input file, or a .vertex file with --mesh-width",
            d->folder);
    if (found > 1)
        return INVALID(error, "%s has %d input files; name one of them: %s", d->folder, found,
                       list);
    return IBSTAB_OK;
}

static ibstab_status search_folder(deck *d, const char *path, ibstab_error *error)
{
    d->folder = pool_format(&d->memory, "%s%s", path, names_end_with(path, "/") ? "" : "/");
    if (!d->folder)
        return NO_MEMORY(error);
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_candidate, alphasort);
    if (count < 0)
        return errno == ENOMEM ? NO_MEMORY(error)
                               : INVALID(error, "cannot read %s: %s", path, strerror(errno));
    const ibstab_status status = choose(d, entries, count, error);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
    return status;
}

ibstab_status locate_input(deck *d, const char *path, ibstab_error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return INVALID(error, "cannot read %s: %s", path, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return search_folder(d, path, error);
    const char *slash = strrchr(path, '/');
    d->input = pool_format(&d->memory, "%s", path);
    d->folder = pool_format(&d->memory, "%.*s", slash ? (int)(slash - path) + 1 : 0, path);
    return d->memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}
