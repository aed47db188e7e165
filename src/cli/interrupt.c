#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Any thread may get the signal, so whoever takes `busy` owns standard output. */
static atomic_flag busy = ATOMIC_FLAG_INIT;
static atomic_int waiting_signal;
static atomic_bool is_deferred;
static const char *_Atomic closing;
static const char *_Atomic scratch_file;

/* Programs such as timeout send one signal twice, and that is not a user who insists. */
static bool is_echo(void)
{
    static atomic_long first_second;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    long none = 0;
    atomic_compare_exchange_strong(&first_second, &none, now.tv_sec);
    return now.tv_sec <= first_second + 1;
}

static void on_signal(int number)
{
    /* A second signal does not wait: the write that holds us up may never end. */
    const int earlier = atomic_exchange(&waiting_signal, number);
    if (is_deferred && (is_echo() || !earlier))
        return;
    const bool held = atomic_flag_test_and_set(&busy);
    if (held && !earlier)
        return;
    const char *path = scratch_file;
    const char *text = closing;
    if (path)
        unlink(path);
    if (text && !held && write(STDOUT_FILENO, text, strlen(text)) < 0)
        closing = NULL;
    signal(number, SIG_DFL);
    raise(number);
}

void interrupt_install(void)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        struct sigaction inherited;
        if (sigaction(signals[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaction(signals[i], &action, NULL);
    }
    signal(SIGXFSZ, SIG_IGN); /* a file size limit is then an ordinary failed write */
}

void interrupt_defer(bool on)
{
    is_deferred = on;
    if (!on && waiting_signal)
        on_signal(waiting_signal);
}

bool interrupt_is_pending(void)
{
    return waiting_signal;
}

void interrupt_hold(void)
{
    while (atomic_flag_test_and_set(&busy))
        pause(); /* a handler has it, and is ending the program */
}

void interrupt_release(void)
{
    atomic_flag_clear(&busy);
    if (waiting_signal && !is_deferred)
        on_signal(waiting_signal);
}

void interrupt_set_closing(const char *text)
{
    closing = text;
}

void interrupt_set_scratch_file(const char *path)
{
    scratch_file = path;
}
