#include "child/scratch.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/names.h"

static const char PREFIX[] = "ibstab-scratch-";

file_path scratch_join(const char *folder, const char *name)
{
    file_path path;
    if (snprintf(path.text, sizeof path.text, "%s/%s", folder, name) >= (int)sizeof path.text)
        path.text[0] = '\0';
    return path;
}

ibstab_status scratch_create(file_path *folder, ibstab_error *error)
{
    const char *given = getenv("TMPDIR");
    const char *parent = given && *given ? given : "/tmp";
    char absolute[PATH_MAX];
    if (realpath(parent, absolute)) {
        snprintf(folder->text, sizeof folder->text, "%s/%sXXXXXX", absolute, PREFIX);
        if (mkdtemp(folder->text))
            return IBSTAB_OK;
    }
    folder->text[0] = '\0';
    return FAIL(error, IBSTAB_IO, "cannot make a scratch folder in %s: %s", parent,
                strerror(errno));
}

typedef struct {
    const char *root;
    const char *const *left_out;
    bool only_counts; /* the first pass, which refuses before anything is written */
    double files, bytes;
    struct stat above[SCRATCH_MAX_DEPTH];
    int depth;
} copier;

static ibstab_status cannot_copy(const char *from, ibstab_error *error)
{
    return FAIL(error, IBSTAB_IO, "cannot copy %s to the scratch folder: %s", from,
                strerror(errno));
}

static ibstab_status copy_file(const char *from, const char *to, mode_t mode, ibstab_error *error)
{
    const int source = open(from, O_RDONLY | O_CLOEXEC);
    const int copy = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600 | (mode & 0100));
    ssize_t moved = source < 0 || copy < 0 ? -1 : 1;
    char buffer[BUFSIZ];
    while (moved > 0) {
        moved = read(source, buffer, sizeof buffer);
        if (moved > 0 && write(copy, buffer, (size_t)moved) != moved)
            moved = -1;
    }
    const ibstab_status status = moved < 0 ? cannot_copy(from, error) : IBSTAB_OK;
    if (source >= 0)
        close(source);
    if (copy >= 0)
        close(copy);
    return status;
}

static ibstab_status copy_entry(copier *c, const char *from, const char *to, ibstab_error *error);

/* TMPDIR may lie within the folder that is copied. */
static bool is_wanted(const copier *c, const char *name)
{
    return strcmp(name, ".") != 0 && strcmp(name, "..") != 0 && names_find(c->left_out, name) < 0 &&
           strncmp(name, PREFIX, strlen(PREFIX)) != 0;
}

static ibstab_status copy_folder(copier *c, const char *from, const char *to, ibstab_error *error)
{
    if (!c->only_counts && mkdir(to, 0700) != 0)
        return cannot_copy(from, error);
    DIR *folder = opendir(from);
    if (!folder)
        return cannot_copy(from, error);
    ibstab_status status = IBSTAB_OK;
    for (const struct dirent *entry = readdir(folder); entry && !status; entry = readdir(folder))
        if (is_wanted(c, entry->d_name))
            status = copy_entry(c, scratch_join(from, entry->d_name).text,
                                scratch_join(to, entry->d_name).text, error);
    closedir(folder);
    return status;
}

/* What is unreadable, a loop of links, or neither file nor folder is passed over. */
static ibstab_status copy_entry(copier *c, const char *from, const char *to, ibstab_error *error)
{
    struct stat entry;
    if (stat(from, &entry) != 0 || access(from, R_OK) != 0)
        return c->depth ? IBSTAB_OK : cannot_copy(from, error);
    for (int i = 0; i < c->depth; i++)
        if (c->above[i].st_ino == entry.st_ino && c->above[i].st_dev == entry.st_dev)
            return IBSTAB_OK;
    c->bytes += (double)entry.st_size;
    if (++c->files > SCRATCH_MAX_FILES || c->bytes > SCRATCH_MAX_BYTES ||
        c->depth == SCRATCH_MAX_DEPTH)
        return INVALID(error,
                       "%s is too large for a scratch copy, which may have %d files, %d bytes and "
                       "%d levels; move the rest away",
                       c->root, SCRATCH_MAX_FILES, SCRATCH_MAX_BYTES, SCRATCH_MAX_DEPTH);
    if (!S_ISDIR(entry.st_mode))
        return S_ISREG(entry.st_mode) && !c->only_counts ? copy_file(from, to, entry.st_mode, error)
                                                         : IBSTAB_OK;
    c->above[c->depth++] = entry;
    const ibstab_status status = copy_folder(c, from, to, error);
    c->depth--;
    return status;
}

ibstab_status scratch_copy(const char *from, const char *to, const char *const *left_out,
                           ibstab_error *error)
{
    TRY(copy_entry(&(copier){.root = from, .left_out = left_out, .only_counts = true}, from, to,
                   error));
    return copy_entry(&(copier){.root = from, .left_out = left_out}, from, to, error);
}

static int remove_entry(const char *path, const struct stat *entry, int kind, struct FTW *place)
{
    (void)entry, (void)kind, (void)place;
    remove(path);
    return 0;
}

void scratch_discard(const char *folder)
{
    if (*folder)
        nftw(folder, remove_entry, SCRATCH_MAX_DEPTH, FTW_DEPTH | FTW_PHYS);
}
