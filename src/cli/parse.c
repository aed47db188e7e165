#include "cli/parse.h"

#include <stdio.h>
#include <string.h>

#include "base/names.h"
#include "deck/text.h"
#include "structure/laws.h"

enum { MAX_COMMANDS = 24, LONGEST_WORD = 64 };

/* The distinct words that may come next, after `first` or, if that is NULL, at the start. */
typedef struct {
    char word[MAX_COMMANDS][LONGEST_WORD];
    const char *names[MAX_COMMANDS + 1];
    const command *owner[MAX_COMMANDS];
} word_choice;

static void list_words(const program *app, const char *first, word_choice *choice)
{
    *choice = (word_choice){0};
    int count = 0;
    for (const command *const *c = app->commands; *c; c++) {
        const char *name = (*c)->name;
        const size_t length = strcspn(name, " ");
        if (first && (strlen(first) != length || strncmp(name, first, length) != 0))
            continue;
        name += first ? length + 1 : 0;
        snprintf(choice->word[count], LONGEST_WORD, "%.*s", (int)strcspn(name, " "), name);
        if (names_find(choice->names, choice->word[count]) < 0) {
            choice->owner[count] = *c;
            choice->names[count] = choice->word[count];
            count++;
        }
    }
}

/* A word that names no file, and is nearly a command, is taken for a slip in typing that. */
static bool is_meant_as_path(const char *const *commands, const char *word)
{
    return text_exists(word) || strpbrk(word, "/.") || !names_nearest(commands, word);
}

ibstab_status parse_command(const program *app, int count, char *const *words,
                            const command **found, int *used, ibstab_error *error)
{
    if (count == 0 || words[0][0] == '-')
        return INVALID(error, "a command must come first%s%.60s, as in '%s %s'; --help lists them",
                       count ? ", before " : "", count ? words[0] : "", app->commands[0]->name,
                       app->commands[0]->example);
    word_choice choice;
    int index = 0;
    list_words(app, NULL, &choice);
    if (app->for_path && names_find(choice.names, words[0]) < 0 &&
        is_meant_as_path(choice.names, words[0])) {
        *found = app->for_path;
        *used = 0;
        return IBSTAB_OK;
    }
    TRY(names_choose(choice.names, words[0], "command", &index, error));
    *found = choice.owner[index];
    *used = strchr((*found)->name, ' ') ? 2 : 1;
    if (*used == 1)
        return IBSTAB_OK;
    list_words(app, words[0], &choice);
    const bool named = count > 1 && words[1][0] != '-';
    if (names_choose(choice.names, named ? words[1] : "", "name", &index, error) != IBSTAB_OK) {
        error_prefix(error, "%s: ", words[0]);
        return IBSTAB_INVALID;
    }
    *found = choice.owner[index];
    return IBSTAB_OK;
}

typedef struct {
    settings *settings;
    char *const *words;
    int count, next;
    ibstab_error *error;
} parser;

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] != '\0';
}

/* Options that the command lacks keep the first value of their default, and are not swept. */
static void note_order(settings *s, option_id id)
{
    if (!s->command->options[id])
        return;
    for (int i = 0; i < s->ordered; i++)
        if (s->order[i] == id)
            return;
    s->order[s->ordered++] = id;
}

static ibstab_status store_text(parser *p, option_id id, const char *text)
{
    setting *value = &p->settings->of[id];
    if (*text == '\0')
        return INVALID(p->error, "it is empty; give a name");
    if (!value->texts)
        value->texts = POOL_ARRAY(&p->settings->memory, const char *, (size_t)p->count);
    if (!value->texts)
        return NO_MEMORY(p->error);
    if (option_table[id].kind == VALUE_TEXT)
        value->values.count = 0;
    value->texts[value->values.count++] = text;
    return IBSTAB_OK;
}

static ibstab_status store(parser *p, option_id id, const char *text)
{
    const option *spec = &option_table[id];
    note_order(p->settings, id);
    const ibstab_status status =
        spec->kind == VALUE_TEXT || spec->kind == VALUE_FILES
            ? store_text(p, id, text)
            : values_parse(spec, text, &p->settings->of[id].values, p->error);
    if (status != IBSTAB_OK)
        error_prefix(p->error, "%s: ", spec->name);
    return status;
}

static ibstab_status store_scale(parser *p, const char *text)
{
    const char *kinds[OPT_LAST_SCALE - OPT_SCALE + 2] = {NULL};
    for (size_t kind = 0;
         kind + 1 < COUNT_OF(kinds) && p->settings->command->options[OPT_SCALE + kind]; kind++)
        kinds[kind] = force_laws[kind].name;
    const char *factors = strchr(text, '=');
    if (!factors)
        return INVALID(p->error, "--scale: '%.60s' is not KIND=FACTOR, such as target=0.25", text);
    char name[LONGEST_WORD];
    snprintf(name, sizeof name, "%.*s", (int)fmin(LONGEST_WORD - 1, (double)(factors - text)),
             text);
    int kind = 0;
    if (names_choose(kinds, name, "kind", &kind, p->error) != IBSTAB_OK) {
        error_prefix(p->error, "--scale: ");
        return IBSTAB_INVALID;
    }
    p->settings->of[OPT_SCALE + kind].given = true;
    return store(p, (option_id)(OPT_SCALE + kind), factors + 1);
}

static ibstab_status find_option(const parser *p, const char *name, option_id *found)
{
    const command *chosen = p->settings->command;
    const char *names[OPT_COUNT + 1] = {NULL};
    int count = 0;
    bool elsewhere = false;
    for (option_id id = OPT_PATH + 1; id < OPT_COUNT; id++) {
        const bool matches = strcmp(option_table[id].name, name) == 0;
        elsewhere |= matches;
        if (!command_takes(chosen, id))
            continue;
        *found = id;
        if (matches)
            return IBSTAB_OK;
        if (names_find(names, option_table[id].name) < 0)
            names[count++] = option_table[id].name;
    }
    if (elsewhere)
        return INVALID(p->error, "%s does not apply to '%s'; '%s --help' lists what does", name,
                       chosen->name, chosen->name);
    return INVALID(p->error,
                   "unknown option '%.60s'; did you mean '%s'? '%s --help' lists them all", name,
                   names_closest(names, name), chosen->name);
}

/* Takes `--name value`, `--name=value`, `-N value` and `-Nvalue`. */
static ibstab_status take_option(parser *p, const char *word)
{
    const bool glued = word[1] != '-' && word[2] != '\0' && strchr("0123456789.+-", word[2]);
    const size_t length = glued ? 2 : strcspn(word, "=");
    char name[LONGEST_WORD];
    snprintf(name, sizeof name, "%.*s", (int)(length < LONGEST_WORD ? length : LONGEST_WORD), word);
    const char *text = word[length] ? word + length + !glued : NULL;
    option_id id = OPT_COUNT;
    TRY(find_option(p, name, &id));
    const option *spec = &option_table[id];
    p->settings->of[id].given |= id != OPT_SCALE;
    if (spec->kind == VALUE_FLAG)
        return text ? INVALID(p->error, "%s takes no value", name) : IBSTAB_OK;
    if (!text && (p->next == p->count || strncmp(p->words[p->next], "--", 2) == 0))
        return INVALID(p->error, "%s needs a value: %s %s", name, name, spec->placeholder);
    text = text ? text : p->words[p->next++];
    TRY(id == OPT_SCALE ? store_scale(p, text) : store(p, id, text));
    while (spec->kind == VALUE_FILES && p->next < p->count && !is_option(p->words[p->next]))
        TRY(store(p, id, p->words[p->next++]));
    return IBSTAB_OK;
}

static ibstab_status take_path(parser *p, const char *word)
{
    if (!p->settings->command->options[OPT_PATH])
        return INVALID(p->error, "unexpected word '%.60s'; lists are written as 16,32,64", word);
    p->settings->of[OPT_PATH].given = true;
    return store(p, OPT_PATH, word);
}

const char *parse_default(const command *chosen, option_id id)
{
    for (int i = 0; i < MAX_DEFAULTS && chosen->defaults[i].id != OPT_PATH; i++)
        if (chosen->defaults[i].id == id)
            return chosen->defaults[i].text;
    return option_table[id].fallback;
}

static ibstab_status fill_default(parser *p, option_id id)
{
    const command *chosen = p->settings->command;
    const option *spec = &option_table[id];
    if (settings_has(p->settings, id))
        return IBSTAB_OK;
    if (chosen->required[id])
        return INVALID(p->error, "%s is missing (%s), as in '%s %s'", spec->name, spec->help,
                       chosen->name, chosen->example);
    const char *text = parse_default(chosen, id);
    return text ? store(p, id, text) : IBSTAB_OK;
}

static ibstab_status complete(parser *p)
{
    settings *s = p->settings;
    /* In `--positions a.vtk DECK`, the list of files has swallowed the deck. */
    setting *frames = &s->of[OPT_POSITIONS];
    if (!settings_has(s, OPT_PATH) && frames->values.count > 1)
        TRY(take_path(p, frames->texts[--frames->values.count]));
    for (int i = 0; i < MAX_DEFAULTS && s->command->defaults[i].id != OPT_PATH; i++)
        TRY(fill_default(p, s->command->defaults[i].id));
    for (option_id id = 0; id < OPT_COUNT; id++)
        TRY(fill_default(p, id));
    if (settings_combinations(s) > MAX_SWEEP)
        return INVALID(p->error, "the lists and ranges make %.3g combinations; a sweep may have %d",
                       settings_combinations(s), MAX_SWEEP);
    return IBSTAB_OK;
}

ibstab_status parse_options(const command *chosen, int count, char *const *words, settings *s,
                            ibstab_error *error)
{
    *s = (settings){.command = chosen};
    parser p = {s, words, count, 0, error};
    bool only_paths = false;
    while (p.next < count) {
        const char *word = words[p.next++];
        if (!only_paths && strcmp(word, "--") == 0)
            only_paths = true;
        else
            TRY(only_paths || !is_option(word) ? take_path(&p, word) : take_option(&p, word));
    }
    return complete(&p);
}
