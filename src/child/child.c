#include "child/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { REQUESTS = 3, REPLIES = 4, FIRST_FREE = 5 }; /* the program's descriptors */
enum { PIPE_BYTES = 1 << 20, GLANCE_MS = 5, BRIEF_GLANCES = 200, LONG_GLANCE_MS = 100 };

ibstab_status child_prepare(child *c, ibstab_error *error)
{
    *c = (child){0};
    return scratch_create(&c->folder, error);
}

/* A relative name is from where we are now, not from `place`. */
_Noreturn static void become_program(const char *const *arguments, const char *place,
                                     const int ends[3])
{
    char *const *words = NULL; /* execvp does not change them, but cannot say so */
    memcpy(&words, &arguments, sizeof words);
    char here[PATH_MAX] = "";
    const bool relative =
        arguments[0][0] != '/' && strchr(arguments[0], '/') && getcwd(here, sizeof here);
    const file_path path = scratch_join(here, arguments[0]);
    int moved[3];
    for (int i = 0; i < 3; i++)
        moved[i] = fcntl(ends[i], F_DUPFD_CLOEXEC, FIRST_FREE);
    const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
        dup2(nothing, standard);
    dup2(moved[0], REQUESTS);
    dup2(moved[1], REPLIES);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (chdir(place) == 0)
        execvp(relative ? path.text : arguments[0], words);
    const int cause = errno;
    _exit(write(moved[2], &cause, sizeof cause) < 0);
}

/* The guard sleeps until the lifeline closes, which happens even if we are killed. */
_Noreturn static void become_guard(const child *c, int lifeline)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    setpgid(0, 0);
    dup2(lifeline, STDIN_FILENO);
    closefrom(STDERR_FILENO + 1);
    char unused;
    while (read(STDIN_FILENO, &unused, 1) > 0) {
    }
    kill(-c->program, SIGKILL);
    for (int i = 0; i < BRIEF_GLANCES && access(c->folder.text, F_OK) == 0; i++) {
        poll(NULL, 0, i ? GLANCE_MS : 0);
        scratch_discard(c->folder.text);
    }
    _exit(0);
}

static int post_guard(child *c)
{
    int line[2];
    if (pipe2(line, O_CLOEXEC) != 0)
        return errno;
    const pid_t guard = fork();
    if (guard == 0)
        become_guard(c, line[0]);
    const int cause = guard < 0 ? errno : 0;
    c->guard = guard < 0 ? 0 : guard;
    c->lifeline = line[1];
    close(line[0]);
    return cause;
}

/* We keep the reading end of `to` open as well, so that a write never raises SIGPIPE. */
int child_start(child *c, const char *const *arguments, const char *place)
{
    int from[2];
    int failure[2];
    if (pipe2(c->to, O_CLOEXEC) != 0 || pipe2(from, O_CLOEXEC) != 0 ||
        pipe2(failure, O_CLOEXEC) != 0)
        return errno;
    signal(SIGCHLD, SIG_DFL);
    const pid_t program = fork();
    if (program < 0)
        return errno;
    if (program == 0)
        become_program(arguments, place, (const int[]){c->to[0], from[1], failure[1]});
    c->program = program;
    c->from = from[0];
    c->lifeline = -1;
    close(from[1]);
    close(failure[1]);
    int cause = 0;
    if (read(failure[0], &cause, sizeof cause) <= 0)
        cause = post_guard(c);
    close(failure[0]);
    const int ours[] = {c->to[1], c->from};
    for (int i = 0; i < 2; i++) {
        fcntl(ours[i], F_SETFL, O_NONBLOCK);
        fcntl(ours[i], F_SETPIPE_SZ, PIPE_BYTES);
    }
    return cause;
}

/* It is not reaped yet, so that its number stays its own until the guard has used it. */
static bool has_ended(const child *c, siginfo_t *end)
{
    end->si_pid = 0;
    return waitid(P_PID, (id_t)c->program, end, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           end->si_pid != 0;
}

static bool is_cancelled(const child *c)
{
    return c->is_cancelled && c->is_cancelled();
}

static bool await(const child *c, int descriptor, short event)
{
    siginfo_t end;
    while (poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, LONG_GLANCE_MS) <= 0)
        if (is_cancelled(c) || has_ended(c, &end))
            return false;
    return true;
}

bool child_write(child *c, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t moved = write(c->to[1], (const char *)bytes + done, size - done);
        if (moved < 0 && (errno != EAGAIN || !await(c, c->to[1], POLLOUT)))
            return false;
        done += moved > 0 ? (size_t)moved : 0;
    }
    return true;
}

bool child_read(child *c, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t moved = read(c->from, (char *)bytes + done, size - done);
        if (moved == 0 || (moved < 0 && (errno != EAGAIN || !await(c, c->from, POLLIN))))
            return false;
        done += moved > 0 ? (size_t)moved : 0;
    }
    return true;
}

child_end child_wait(child *c, bool patient)
{
    siginfo_t end = {0};
    for (long i = 0; !has_ended(c, &end) && !is_cancelled(c) && (patient || i < BRIEF_GLANCES); i++)
        poll(NULL, 0, GLANCE_MS);
    child_end result = {end.si_pid && end.si_code == CLD_EXITED && end.si_status == 0, "no answer"};
    if (end.si_pid && end.si_code == CLD_EXITED)
        snprintf(result.text, sizeof result.text, "exit status %d", end.si_status);
    else if (end.si_pid)
        snprintf(result.text, sizeof result.text, "%s", strsignal(end.si_status));
    return result;
}

bool child_survives(void (*function)(const void *context), const void *context)
{
    signal(SIGCHLD, SIG_DFL);
    const pid_t copy = fork();
    if (copy == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        prctl(PR_SET_DUMPABLE, 0);
        closefrom(STDIN_FILENO);
        function(context);
        _exit(0);
    }
    int status = 0;
    return copy < 0 || waitpid(copy, &status, 0) < 0 || status == 0;
}

void child_release(child *c)
{
    if (c->program) {
        kill(-c->program, SIGKILL);
        const int ours[] = {c->lifeline, c->to[0], c->to[1], c->from};
        for (int i = 0; i < 4; i++)
            close(ours[i]);
        if (c->guard)
            waitpid(c->guard, NULL, 0);
        waitpid(c->program, NULL, 0);
    }
    scratch_discard(c->folder.text);
    *c = (child){0};
}
