#include "cli/help.h"

#include <stdio.h>
#include <string.h>

#include "cli/output.h"
#include "cli/parse.h"

enum { LINE_WIDTH = 79, OPTION_INDENT = 25 };

void help_program(const program *app)
{
    printf("Usage: %s COMMAND [OPTION]...\n", app->name);
    if (app->for_path)
        printf("   or: %s PATH... [OPTION]...   which means '%s'\n", app->name,
               app->for_path->name);
    printf("%s\n\nCommands:\n", app->summary);
    for (const command *const *c = app->commands; *c; c++)
        printf("  %-22s %s\n", (*c)->name, (*c)->summary);
    printf("\nExamples:\n");
    for (const command *const *c = app->commands; *c; c++)
        if ((*c)->has_report)
            printf("  %s %s %s\n", app->name, (*c)->name, (*c)->example);
    printf("\nA number may be a fraction (1/32), a list (16,32,64) or a range (4:128,\n0:0.25:2, "
           "16:x2:256).\n"
           "'%s COMMAND --help' lists a command's options and columns;\n"
           "--version prints the version.\n"
           "Exit status: 0 done, 1 --check found the step unstable, 2 bad input, 3 other.\n",
           app->name);
}

/* Prints the words of `text` from `column` on, wrapped, and returns the column reached. */
static int print_wrapped(const char *text, int column, int indent)
{
    while (*text) {
        const int length = (int)strcspn(text, " ");
        if (column + 1 + length > LINE_WIDTH)
            column = printf("\n%*s", indent - 1, "") - 1;
        column += printf(" %.*s", length, text);
        text += length + (text[length] == ' ');
    }
    return column;
}

static void print_option(const command *chosen, option_id id)
{
    const option *spec = &option_table[id];
    char text[160];
    snprintf(text, sizeof text, "%s %s", spec->name, spec->placeholder);
    int column = printf("  %-*s", OPTION_INDENT - 3, text);
    if (column >= OPTION_INDENT)
        column = printf("\n%*s", OPTION_INDENT - 1, "") - 1;
    snprintf(text, sizeof text, "%s%s", spec->help, spec->choices ? ":" : "");
    column = print_wrapped(text, column, OPTION_INDENT);
    for (const char *const *name = spec->choices; name && *name; name++)
        column = print_wrapped(*name, column, OPTION_INDENT);
    if (parse_default(chosen, id)) {
        snprintf(text, sizeof text, "[%s]", parse_default(chosen, id));
        print_wrapped(text, column, OPTION_INDENT);
    } else if (chosen->required[id]) {
        print_wrapped("[required]", column, OPTION_INDENT);
    }
    putchar('\n');
}

typedef enum {
    GROUP_COMMON,
    GROUP_PROBLEM,
    GROUP_SCHEME,
    GROUP_SEARCH,
    GROUP_OUTPUT,
    GROUPS
} option_group;

static option_group group_of(const command *chosen, option_id id)
{
    static const option_set common = {WITH(N),     WITH(P),        WITH(K),
                                      WITH(DT),    WITH(CHECK),    WITH(SAFETY),
                                      WITH(SPEED), WITH(RUN_CODE), WITH(DECK_END_TIME),
                                      WITH(STEPS), WITH(VERBOSE)};
    static const option_set scheme = {SCHEME_OPTIONS,   WITH(KERNEL),       WITH(GRID),
                                      WITH(PHYSICS),    WITH(HALF_STEP),    WITH(IB2D_ADVECTION),
                                      WITH(INDEX_BASE), WITH(BAND_LIMITED), WITH(COURANT)};
    static const option_set search = {WITH(NOISE),      WITH(SEED),           WITH(TRIALS),
                                      WITH(TOLERANCE),  WITH(STEP_TOLERANCE), WITH(THREADS),
                                      WITH(INTERPRETER)};
    if (chosen->required[id] || common[id])
        return GROUP_COMMON;
    if (scheme[id] || search[id])
        return scheme[id] ? GROUP_SCHEME : GROUP_SEARCH;
    return id >= OPT_MODE || id == OPT_EVERY || id == OPT_STRICT ? GROUP_OUTPUT : GROUP_PROBLEM;
}

static void print_group(const command *chosen, option_group group)
{
    static const char *const titles[GROUPS] = {"Common options", "The structure and the fluid",
                                               "The numerical scheme", "Accuracy and running",
                                               "Output"};
    bool has_title = false;
    for (option_id id = 0; id < OPT_COUNT; id++) {
        if (!command_takes(chosen, id) || (id > OPT_SCALE && id <= OPT_LAST_SCALE) ||
            group_of(chosen, id) != group)
            continue;
        if (!has_title)
            printf("\n%s:\n", titles[group]);
        has_title = true;
        print_option(chosen, id);
    }
}

void help_command(const program *app, const command *chosen)
{
    printf("Usage: %s %s%s [OPTION]...\nGives %s.\n", app->name, chosen->name,
           chosen->options[OPT_PATH] ? " PATH..." : "", chosen->summary);
    for (option_group group = 0; group < GROUPS; group++)
        print_group(chosen, group);
    const char *columns[MAX_COLUMNS + 1];
    output_list_columns(chosen, columns);
    int column = printf("\nColumns:") - 1;
    for (int i = 0; columns[i]; i++)
        column = print_wrapped(columns[i], column, 2);
    printf("\n\nExample:\n  %s %s %s\n", app->name, chosen->name, chosen->example);
}
