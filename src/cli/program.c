/* The course of either program: parse, validate every combination, answer each, exit. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "cli/frame_lists.h"
#include "cli/help.h"
#include "cli/interrupt.h"
#include "cli/output.h"
#include "cli/parse.h"

typedef enum { EXIT_DONE, EXIT_UNSTABLE, EXIT_BAD_INPUT, EXIT_FAILED } exit_code;

static exit_code complain(console *c, const ibstab_error *error)
{
    console_say(c, "%s", error->message);
    const bool bad_input = error->status == IBSTAB_INVALID || error->status == IBSTAB_NO_LIMIT;
    return bad_input ? EXIT_BAD_INPUT : EXIT_FAILED;
}

/* A reader that has closed the pipe wants no more, and that is no failure. */
static exit_code finish_output(output *out)
{
    ibstab_error error;
    console_clear_progress(out->console);
    if (output_close(out, &error) == IBSTAB_OK || out->write_error == EPIPE)
        return EXIT_DONE;
    return complain(out->console, &error);
}

static ibstab_status validate_all(settings *s, ibstab_error *error)
{
    for (bool more = s->command->validate; more; more = settings_advance(s))
        TRY(s->command->validate(s, error));
    return IBSTAB_OK;
}

static exit_code answer_all(settings *s, output *out)
{
    exit_code worst = EXIT_DONE;
    /* One bad deck does not stop the others. */
    const bool carry_on = s->command->options[OPT_PATH];
    do {
        ibstab_error error;
        output_begin(out, s);
        if (s->command->answer(s, out, &error) != IBSTAB_OK && !out->write_error)
            worst = max_int(worst, complain(out->console, &error));
    } while (!out->write_error && (worst == EXIT_DONE || carry_on) && settings_advance(s));
    if ((settings_given(s, OPT_CHECK) || settings_given(s, OPT_STRICT)) && out->found_unstable)
        worst = max_int(worst, EXIT_UNSTABLE);
    return max_int(worst, finish_output(out));
}

static exit_code run_command(const command *chosen, int count, char **words, console *c)
{
    settings s;
    output out;
    ibstab_error error;
    const bool ready = parse_options(chosen, count, words, &s, &error) == IBSTAB_OK &&
                       frame_lists_expand(&s, &error) == IBSTAB_OK &&
                       output_open(&out, &s, c, &error) == IBSTAB_OK &&
                       validate_all(&s, &error) == IBSTAB_OK;
    const exit_code code = ready ? answer_all(&s, &out) : complain(c, &error);
    settings_release(&s);
    return code;
}

static bool has_word(int count, char *const *words, const char *wanted)
{
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
        if (strcmp(words[i], wanted) == 0)
            return true;
    return false;
}

static int dispatch(const program *app, int argc, char **argv)
{
    /* Large enough for any row, so that each goes out in one write. */
    static char buffer[1 << 16];
    setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    setvbuf(stderr, NULL, _IOLBF, 0);
    interrupt_install();
    console c = console_open(app->name);
    const int count = max_int(argc - 1, 0);
    char **words = argv + 1;

    const command *chosen = NULL;
    int used = 0;
    ibstab_error error;
    const bool known = parse_command(app, count, words, &chosen, &used, &error) == IBSTAB_OK;
    if (has_word(count, words, "--version"))
        printf("%s %s\n", app->name, ibstab_version());
    else if (!has_word(count, words, "--help") && !has_word(count, words, "-h"))
        return (int)(known ? run_command(chosen, count - used, words + used, &c)
                           : complain(&c, &error));
    else if (known)
        help_command(app, chosen);
    else
        help_program(app);
    return (int)finish_output(&(output){.console = &c});
}

static bool has_finished;

/* OpenMP exits with 1 when it cannot start a thread, which a script would take for "unstable". */
static void fail_unless_finished(void)
{
    if (!has_finished)
        _Exit(EXIT_FAILED);
}

int program_main(const program *app, int argc, char **argv)
{
    atexit(fail_unless_finished);
    const int code = dispatch(app, argc, argv);
    has_finished = true;
    return code;
}
