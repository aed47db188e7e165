#include "child/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/system.h"

enum { PIPE_BYTES = 1 << 20, GLANCE_MS = 5, BRIEF_GLANCES = 200, LONG_GLANCE_MS = 100 };
enum { MOST_DESCRIPTORS = 1024, TRIAL_SECONDS = 600 };

static bool open_private_pipe(int ends[2])
{
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

static void silence(void)
{
    const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
        dup2(nothing, standard);
}

/* The guard learns the program's number through the lifeline, and sleeps until that closes, which
   happens even if we are killed. */
_Noreturn static void become_guard(const child *c, int lifeline)
{
    setpgid(0, 0);
    dup2(lifeline, STDIN_FILENO);
    for (int descriptor = STDERR_FILENO + 1; descriptor < MOST_DESCRIPTORS; descriptor++)
        close(descriptor);
    pid_t program = 0;
    while (read(STDIN_FILENO, &program, sizeof program) > 0) {
    }
    if (program > 0)
        kill(-program, SIGKILL);
    for (int i = 0; i < BRIEF_GLANCES && access(c->folder.text, F_OK) == 0; i++) {
        poll(NULL, 0, i ? GLANCE_MS : 0);
        scratch_discard(c->folder.text);
    }
    _exit(0);
}

static ibstab_status post_guard(child *c, ibstab_error *error)
{
    int line[2];
    signal(SIGCHLD, SIG_DFL);
    const pid_t guard = open_private_pipe(line) ? fork() : -1;
    if (guard < 0)
        return FAIL(error, IBSTAB_IO, "cannot start a process: %s", strerror(errno));
    if (guard == 0) {
        close(line[1]);
        become_guard(c, line[0]);
    }
    c->guard = guard;
    c->lifeline = line[1];
    close(line[0]);
    return IBSTAB_OK;
}

/* Signals wait until the folder has its guard, which keeps them blocked. */
ibstab_status child_prepare(child *c, ibstab_error *error)
{
    *c = (child){0};
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    ibstab_status status = scratch_create(&c->folder, error);
    if (status == IBSTAB_OK)
        status = post_guard(c, error);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return status;
}

/* We hold both ends, so that the program may close and open its own, and a write never raises
   SIGPIPE. */
static bool open_named_pipe(const child *c, const char *name, int ends[2])
{
    const file_path path = scratch_join(c->folder.text, name);
    const bool is_made = mkfifo(path.text, S_IRUSR | S_IWUSR) == 0;
    ends[0] = is_made ? open(path.text, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
    ends[1] = is_made ? open(path.text, O_WRONLY | O_NONBLOCK | O_CLOEXEC) : -1;
    if (ends[0] >= 0)
        system_widen_pipe(ends[0], PIPE_BYTES);
    return ends[0] >= 0 && ends[1] >= 0;
}

ibstab_status child_make_pipes(child *c, ibstab_error *error)
{
    c->has_pipes = true;
    const bool has_requests = open_named_pipe(c, "requests", c->requests);
    if (open_named_pipe(c, "replies", c->replies) && has_requests)
        return IBSTAB_OK;
    return FAIL(error, IBSTAB_IO,
                "cannot make a named pipe in %s: %s; set TMPDIR to a local folder", c->folder.text,
                strerror(errno));
}

/* A relative name is from where we are now, not from `place`. */
_Noreturn static void become_program(const child *c, const char *const *arguments,
                                     const char *place, int failure)
{
    char *const *words = NULL; /* execvp does not change them, but cannot say so */
    memcpy(&words, &arguments, sizeof words);
    char here[PATH_MAX] = "";
    const bool relative =
        arguments[0][0] != '/' && strchr(arguments[0], '/') && getcwd(here, sizeof here);
    const file_path path = scratch_join(here, arguments[0]);
    const pid_t self = getpid();
    setpgid(0, 0);
    const bool is_guarded = write(c->lifeline, &self, sizeof self) > 0;
    failure = fcntl(failure, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    silence();
    if (is_guarded && chdir(place) == 0)
        execvp(relative ? path.text : arguments[0], words);
    const int cause = errno;
    _exit(write(failure, &cause, sizeof cause) < 0);
}

int child_start(child *c, const char *const *arguments, const char *place)
{
    int failure[2];
    const pid_t program = open_private_pipe(failure) ? fork() : -1;
    if (program < 0)
        return errno;
    if (program == 0)
        become_program(c, arguments, place, failure[1]);
    c->program = program;
    close(failure[1]);
    int cause = 0;
    const bool has_failed = read(failure[0], &cause, sizeof cause) > 0;
    close(failure[0]);
    return has_failed ? cause : 0;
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

/* The program may have written its last words just before it ended. */
static bool await(const child *c, int descriptor, short event)
{
    siginfo_t end;
    struct pollfd wanted = {.fd = descriptor, .events = event};
    while (poll(&wanted, 1, LONG_GLANCE_MS) <= 0)
        if (is_cancelled(c) || has_ended(c, &end))
            return poll(&wanted, 1, 0) > 0;
    return true;
}

bool child_write(child *c, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t moved = write(c->requests[1], (const char *)bytes + done, size - done);
        if (moved < 0 && (errno != EAGAIN || !await(c, c->requests[1], POLLOUT)))
            return false;
        done += moved > 0 ? (size_t)moved : 0;
    }
    return true;
}

bool child_read(child *c, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t moved = read(c->replies[0], (char *)bytes + done, size - done);
        if (moved == 0 || (moved < 0 && (errno != EAGAIN || !await(c, c->replies[0], POLLIN))))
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
        alarm(TRIAL_SECONDS);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        silence();
        function(context);
        _exit(0);
    }
    int status = 0;
    return copy < 0 || waitpid(copy, &status, 0) < 0 || status == 0;
}

void child_release(child *c)
{
    if (c->program)
        kill(-c->program, SIGKILL);
    for (int end = 0; c->has_pipes && end < 2; end++) {
        close(c->requests[end]);
        close(c->replies[end]);
    }
    if (c->guard) {
        close(c->lifeline);
        waitpid(c->guard, NULL, 0);
    }
    if (c->program)
        waitpid(c->program, NULL, 0);
    scratch_discard(c->folder.text);
    *c = (child){0};
}
