/* Another program, at work in a scratch folder. This is the only place that starts a process.

   No shell is involved. The program may read from the named pipe `requests` in the folder and write
   to `replies`; what it prints goes nowhere. However we end, it ends too, with all that it has
   started, and the folder goes. */
#ifndef CHILD_CHILD_H
#define CHILD_CHILD_H

#include <stdbool.h>
#include <sys/types.h>

#include "child/scratch.h"

typedef struct {
    file_path folder;
    bool (*is_cancelled)(void); /* optional; it ends any wait */
    pid_t program, guard;       /* 0 unless running */
    int lifeline;               /* the guard cleans up when this descriptor closes */
    bool has_pipes;
    int requests[2], replies[2]; /* the reading and the writing end of each */
} child;

/* Makes the folder. Release `c` whether or not this succeeds. */
ibstab_status child_prepare(child *c, ibstab_error *error);
void child_release(child *c);

/* Makes the two pipes, for a program that is to answer requests. */
ibstab_status child_make_pipes(child *c, ibstab_error *error);

/* Starts arguments[0], by way of PATH, in `place`, which is within the folder. Returns 0 or an
 * errno. */
int child_start(child *c, const char *const *arguments, const char *place);

/* False if the program has ended first, or the wait was cancelled. */
bool child_write(child *c, const void *bytes, size_t size);
bool child_read(child *c, void *bytes, size_t size);

/* Calls the function in a silent copy of this process. False if that crashes. */
bool child_survives(void (*function)(const void *context), const void *context);

/* Waits for the end, if `patient` for as long as that takes, and says how it came: "exit status
   1", or a signal's name. */
typedef struct {
    bool succeeded;
    char text[64];
} child_end;
child_end child_wait(child *c, bool patient);

#endif
