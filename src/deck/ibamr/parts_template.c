/* An IBStab block for the user to fill in, from what the deck and its folder give away. */
#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/names.h"
#include "deck/ibamr/elements.h"
#include "deck/notes.h"

enum { MOST_MESHES = 3, MOST_VARIABLES = 24 };

static int is_exodus(const struct dirent *file)
{
    static const char *const endings[] = {".ex2", ".exo", ".exd", ".e"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (names_end_with(file->d_name, endings[i]))
            return 1;
    return 0;
}

/* `folder` is empty, or ends in a slash. */
static void list_meshes(deck *d, const char *folder, deck_notes *meshes)
{
    const char *path = folder ? deck_search(d, folder, ".") : NULL;
    struct dirent **files = NULL;
    const int count = path ? scandir(*path ? path : ".", &files, is_exodus, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        deck_note(meshes, pool_format(&d->memory, "%s%s", folder, files[i]->d_name));
        free(files[i]);
    }
    free(files);
}

/* By the names that IBAMR's examples and users give them. */
static bool looks_like_modulus(const char *name)
{
    static const char *const starts[] = {"KAPPA", "ETA",   "BETA",    "LAMBDA",  "SHEAR",
                                         "BULK",  "YOUNG", "POISSON", "PENALTY", "STIFF",
                                         "DAMP",  "MOD",   "TETHER"};
    for (const char *word = name; word; word = strchr(word, '_') ? strchr(word, '_') + 1 : NULL) {
        if (word > name && toupper((unsigned char)*word) == 'S' && (!word[1] || word[1] == '_'))
            return true;
        for (size_t i = 0; i < COUNT_OF(starts); i++)
            if (strncasecmp(word, starts[i], strlen(starts[i])) == 0)
                return true;
    }
    return false;
}

static const char *list_variables(deck *d, const entry *root)
{
    const char *list = "";
    int count = 0;
    for (const entry *e = root->database->newest; e && list && count < MOST_VARIABLES; e = e->older)
        if (e->parent == root && e->count == 1 && e->values->kind <= DATUM_REAL &&
            database_find(root, e->name) == e && looks_like_modulus(e->name))
            list = pool_format(&d->memory, "%.60s%s%s", e->name, count++ ? ", " : "", list);
    return list;
}

static void write_part(deck *d, int number, const char *mesh)
{
    static const char *const keys[] = {
        "shear_modulus =        // G, in P = G (F - F^-T)",
        "bulk_modulus =", "body_stiffness =       // a tether on a volume",
        "surface_stiffness =    // a tether on a surface", "surface_damping ="};
    deck_append(&d->hint, pool_format(&d->memory, "   part_%d {", number));
    deck_append(&d->hint, pool_format(&d->memory, "      mesh = \"%s\"", mesh));
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        deck_append(&d->hint, pool_format(&d->memory, "      // %s", keys[i]));
    deck_append(&d->hint, "   }");
}

ibstab_status ibamr_ask_for_parts(deck *d, const entry *root, const ibamr_method *method,
                                  ibstab_error *error)
{
    const char *output = "viz_IB2d";
    deck_notes meshes = {0};
    database_string(database_block(root, "Main"), "viz_dump_dirname", &output, NULL);
    list_meshes(d, pool_format(&d->memory, "%s/", output), &meshes);
    list_meshes(d, "", &meshes);
    const char *variables = list_variables(d, root);

    deck_append(&d->hint, "IBStab {");
    for (int i = 0; i < max_int(1, min_int(meshes.count, MOST_MESHES)); i++)
        write_part(d, i + 1,
                   meshes.count ? meshes.text[i]
                                : pool_format(&d->memory, "%s/output.ex2", output));
    deck_append(&d->hint, "}");
    if (variables && *variables)
        deck_append(&d->hint,
                    pool_format(&d->memory, "// These variables look like moduli or penalties: %s",
                                variables));
    if (meshes.count == 0)
        deck_append(&d->hint, "// No Exodus file was found. One step of IBAMR writes it, with "
                              "\"ExodusII\" in viz_writer.");
    else if (meshes.count > MOST_MESHES)
        deck_append(&d->hint, pool_format(&d->memory, "// All Exodus files: %s",
                                          deck_join(d, &meshes, ", ")));
    return BAD_PLACE(
        error, method->block->where,
        "a deck with finite elements (%.60s) does not hold their mesh or their material; add this "
        "block to it, or to a file for --parts, and fill in the forces that your application has:",
        method->block->name);
}
