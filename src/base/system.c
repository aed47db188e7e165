/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define _GNU_SOURCE
#include "base/system.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#define LIBRARY_ENDING ".dylib"
#else
#define LIBRARY_ENDING ".so"
#endif

double system_installed_memory(void)
{
    return (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): madvise takes it as writable. */
void system_prefer_huge_pages(char *start, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    enum { HUGE_PAGE = 2 << 20 };
    const size_t skipped = HUGE_PAGE - (uintptr_t)start % HUGE_PAGE;
    if (bytes >= skipped + HUGE_PAGE)
        madvise(start + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)start, (void)bytes;
#endif
}

void system_widen_pipe(int descriptor, int bytes)
{
#ifdef F_SETPIPE_SZ
    fcntl(descriptor, F_SETPIPE_SZ, bytes);
#else
    (void)descriptor, (void)bytes;
#endif
}

int system_terminal_width(int descriptor)
{
    struct winsize size;
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

void system_program_folder(char *folder, size_t size)
{
    char link[PATH_MAX] = "/proc/self/exe";
    char path[PATH_MAX];
#ifdef __APPLE__
    _NSGetExecutablePath(link, &(uint32_t){sizeof link});
#endif
    const char *slash = realpath(link, path) ? strrchr(path, '/') : NULL;
    snprintf(folder, size, "%.*s", slash ? (int)(slash - path) : 0, slash ? path : "");
}

/* Without a library's development package, only the name with its version is there. */
void *system_open_library(const char *folder, const char *name)
{
    char pattern[PATH_MAX];
    glob_t found = {0};
    void *library = NULL;
    snprintf(pattern, sizeof pattern, "%s/lib%s" LIBRARY_ENDING "*", folder, name);
    if (*folder && glob(pattern, 0, NULL, &found) == 0)
        library = dlopen(found.gl_pathv[0], RTLD_LAZY);
    globfree(&found);
    snprintf(pattern, sizeof pattern, "lib%s" LIBRARY_ENDING, name);
    return library ? library : dlopen(pattern, RTLD_LAZY);
}

bool system_find_function(void *library, const char *name, void *function)
{
    const void *address = library ? dlsym(library, name) : NULL;
    memcpy(function, &address, sizeof address);
    return address;
}
