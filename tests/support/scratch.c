#include "support/scratch.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char MARK[] = "\n--- ";

scratch_path scratch_enter(void)
{
    scratch_path folder;
    const char *parent = getenv("TMPDIR");
    snprintf(folder.path, sizeof folder.path, "%s/ibstab-XXXXXX", parent ? parent : "/tmp");
    if (!mkdtemp(folder.path) || chdir(folder.path) != 0)
        abort();
    return folder;
}

static void write_file(const char *start, const char *end)
{
    char name[32] = "";
    const char *text = memchr(start, '\n', (size_t)(end - start));
    if (!text || text - start >= (long)sizeof name)
        return;
    memcpy(name, start, (size_t)(text++ - start));
    FILE *file = strchr(name, '/') ? NULL : fopen(name, "w");
    if (file) {
        fwrite(text, 1, (size_t)(end - text), file);
        fclose(file);
    }
}

void scratch_write(const char *bundle, size_t size)
{
    const char *end = bundle + size;
    for (const char *at = memmem(bundle, size, MARK, strlen(MARK)); at;) {
        const char *start = at + strlen(MARK);
        at = memmem(start, (size_t)(end - start), MARK, strlen(MARK));
        write_file(start, at ? at : end);
    }
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind;
    return walk->level > 0 ? remove(path) : 0;
}

void scratch_empty(const scratch_path *folder)
{
    nftw(folder->path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void scratch_remove(const scratch_path *folder)
{
    scratch_empty(folder);
    rmdir(folder->path);
}
