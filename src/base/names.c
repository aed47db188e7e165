#include "base/names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/numeric.h"

enum { LONGEST_NAME = 40 };

int names_find(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    return -1;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The insertions, deletions, substitutions and swaps that turn a into b, case aside. */
static int edit_distance(const char *a, const char *b)
{
    const int rows = (int)strnlen(a, LONGEST_NAME);
    const int columns = (int)strnlen(b, LONGEST_NAME);
    int cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            int best = i + j;
            if (i > 0 && j > 0)
                best = min_int(cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]),
                               min_int(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = min_int(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

static const char *closest_within(const char *const *names, const char *typo, int least)
{
    const char *nearest = NULL;
    for (; *names; names++) {
        const int distance = edit_distance(*names + strspn(*names, "-"), typo + strspn(typo, "-"));
        if (distance < least) {
            least = distance;
            nearest = *names;
        }
    }
    return nearest;
}

const char *names_nearest(const char *const *names, const char *typo)
{
    const int letters = (int)strnlen(typo + strspn(typo, "-"), LONGEST_NAME);
    return closest_within(names, typo, 1 + (letters + 1) / 3);
}

/* A name that holds the typo, or is a part of it, is nearer than its length suggests. */
const char *names_closest(const char *const *names, const char *typo)
{
    const char *nearest = names_nearest(names, typo);
    for (const char *const *name = names; *name && !nearest; name++)
        if (strlen(typo) > 3 && strlen(*name) > 3 &&
            (strstr(*name, typo + 1) || strstr(typo, *name + 1)))
            nearest = *name;
    return nearest ? nearest : closest_within(names, typo, 2 * LONGEST_NAME + 1);
}

ibstab_status names_choose(const char *const *names, const char *name, const char *what, int *index,
                           ibstab_error *error)
{
    *index = names_find(names, name);
    if (*index >= 0)
        return IBSTAB_OK;
    const char *nearest = names_nearest(names, name);
    if (nearest)
        return INVALID(error, "unknown %s '%.60s'; did you mean '%s'?", what, name, nearest);
    char all[800] = "";
    for (int i = 0; names[i]; i++) {
        const size_t used = strlen(all);
        snprintf(all + used, sizeof all - used, "%s%s", i ? ", " : "", names[i]);
    }
    return INVALID(error, "unknown %s '%.60s'; choose from %s", what, name, all);
}

bool names_end_with(const char *name, const char *ending)
{
    const size_t length = strlen(name);
    return length >= strlen(ending) && strcasecmp(name + length - strlen(ending), ending) == 0;
}

const char *names_without_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *names_cut(char **rest, const char *marks)
{
    char *piece = *rest;
    char *end = piece ? strpbrk(piece, marks) : NULL;
    *rest = end ? end + 1 : NULL;
    if (end)
        *end = '\0';
    return piece;
}
