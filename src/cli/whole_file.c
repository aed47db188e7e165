#include "cli/whole_file.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/interrupt.h"

/* These return 0 or an errno. */

static int write_and_close(FILE *file, bool sync, file_writer *writer, const void *context)
{
    if (!file)
        return errno;
    errno = 0;
    writer(file, context);
    const bool failed = fflush(file) != 0 || ferror(file) || (sync && fsync(fileno(file)) != 0);
    const int cause = !failed ? 0 : errno ? errno : EIO;
    return fclose(file) != 0 && !cause ? errno : cause;
}

static int replace(const char *path, mode_t mode, file_writer *writer, const void *context)
{
    static char scratch[PATH_MAX + 8]; /* static, because a signal handler may read it */
    snprintf(scratch, sizeof scratch, "%s.XXXXXX", path);
    const int descriptor = mkstemp(scratch);
    if (descriptor < 0)
        return errno;
    interrupt_set_scratch_file(scratch);
    fchmod(descriptor, mode);
    int cause = write_and_close(fdopen(descriptor, "w"), true, writer, context);
    if (!cause && rename(scratch, path) != 0)
        cause = errno;
    if (cause)
        unlink(scratch);
    interrupt_set_scratch_file(NULL);
    return cause;
}

static int write_to(const char *path, file_writer *writer, const void *context)
{
    struct stat old;
    if (stat(path, &old) != 0) {
        const mode_t mask = umask(0);
        umask(mask);
        return replace(path, 0666 & ~mask, writer, context);
    }
    if (!S_ISREG(old.st_mode))
        return write_and_close(fopen(path, "w"), false, writer, context);
    char behind_links[PATH_MAX];
    if (access(path, W_OK) != 0 || !realpath(path, behind_links))
        return errno;
    return replace(behind_links, old.st_mode & 0777, writer, context);
}

static ibstab_status report(const char *path, int cause, ibstab_error *error)
{
    return cause ? FAIL(error, IBSTAB_IO, "cannot write %s: %s", path, strerror(cause)) : IBSTAB_OK;
}

ibstab_status whole_file_write(const char *path, file_writer *writer, const void *context,
                               ibstab_error *error)
{
    return report(path, write_to(path, writer, context), error);
}

ibstab_status whole_file_check(const char *path, ibstab_error *error)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    const bool writable = access(path, W_OK) == 0 || access(dirname(copy), W_OK) == 0;
    return report(path, writable ? 0 : errno, error);
}
