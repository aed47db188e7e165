/* Everything that differs between operating systems. The rest of the code is C11 and POSIX. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* The bytes of memory that the machine has. */
double system_installed_memory(void);

/* These two only give advice, which the system may decline. */
void system_prefer_huge_pages(char *start, size_t bytes);
void system_widen_pipe(int descriptor, int bytes);

/* The columns of the terminal behind a descriptor, or 0 if it is none or does not say. */
int system_terminal_width(int descriptor);

/* Writes the folder that holds the running program, or else an empty text. */
void system_program_folder(char *folder, size_t size);

/* Loads an optional library, such as "netcdf", for good. It looks first in `folder`, where the
   build found it. Returns NULL if it is nowhere. */
void *system_open_library(const char *folder, const char *name);

/* Sets the function pointer at `function`. Returns false if the library lacks that name. */
bool system_find_function(void *library, const char *name, void *function);

#endif
