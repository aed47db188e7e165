#include "cli/help.h"

#include <stdio.h>
#include <string.h>

#include "cli/output.h"
#include "cli/parse.h"

enum { LINE_WIDTH = 79, OPTION_INDENT = 25 };

void help_program(const program *app)
{
    printf("Usage: %s COMMAND [OPTION]...\n%s\n\nCommands:\n", app->name, app->summary);
    for (const command *const *c = app->commands; *c; c++)
        printf("  %-22s %s\n", (*c)->name, (*c)->summary);
    printf("\nExamples:\n");
    for (const command *const *c = app->commands; *c; c++)
        if ((*c)->has_report)
            printf("  %s %s %s\n", app->name, (*c)->name, (*c)->example);
    printf("\nA number may be a list (16,32,64) or a range (4:128, 0:0.25:2, 16:x2:256).\n"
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

void help_command(const program *app, const command *chosen)
{
    printf("Usage: %s %s%s [OPTION]...\nGives %s.\n\nOptions:\n", app->name, chosen->name,
           chosen->options[OPT_PATH] ? " PATH..." : "", chosen->summary);
    for (option_id id = 0; id < OPT_COUNT; id++)
        if (command_takes(chosen, id) && !(id > OPT_SCALE && id <= OPT_LAST_SCALE))
            print_option(chosen, id);
    const char *columns[MAX_COLUMNS + 1];
    output_list_columns(chosen, columns);
    int column = printf("\nColumns:") - 1;
    for (int i = 0; columns[i]; i++)
        column = print_wrapped(columns[i], column, 2);
    printf("\n\nExample:\n  %s %s %s\n", app->name, chosen->name, chosen->example);
}
