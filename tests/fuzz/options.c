/* Fuzzes the command lines of both programs. Blanks separate the words of an input. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "cli/output.h"
#include "cli/parse.h"
#include "cli/predict/commands.h"
#include "cli/solve/commands.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MAX_WORDS = 40, MAX_COMBINATIONS = 3 };

/* Only the small questions about sheets are answered: they are quick, and touch no file. */
static void walk(const program *app, settings *s, output *out)
{
    for (int i = 0; i < MAX_COMBINATIONS; i++) {
        if (s->command->validate && s->command->validate(s, NULL) != IBSTAB_OK)
            return;
        output_begin(out, s);
        if (app == &predict_program && s->command != &predict_deck &&
            settings_int(s, OPT_N) <= 16 && settings_int(s, OPT_P) <= 4)
            s->command->answer(s, out, NULL);
        if (!settings_advance(s))
            return;
    }
}

static void parse(const program *app, int count, char **words)
{
    const command *chosen = NULL;
    int used = 0;
    ibstab_error error;
    if (parse_command(app, count, words, &chosen, &used, &error) != IBSTAB_OK)
        return;
    console c = console_open(app->name);
    settings s;
    output out;
    if (parse_options(chosen, count - used, words + used, &s, &error) == IBSTAB_OK &&
        output_open(&out, &s, &c, &error) == IBSTAB_OK)
        walk(app, &s, &out);
    else
        console_say(&c, "%s", error.message);
    settings_release(&s);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *line = strndup((const char *)data, size);
    char *words[MAX_WORDS];
    int count = 0;
    for (char *rest = line; rest && *rest && count < MAX_WORDS;)
        words[count++] = strsep(&rest, " \n");
    parse(&predict_program, count, words);
    parse(&solve_program, count, words);
    free(line);
    return 0;
}
