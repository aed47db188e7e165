#include "deck/ib2d/scripts.h"

#include <ctype.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "deck/notes.h"
#include "deck/text.h"

enum { MAX_SCRIPT_BYTES = 4 << 20, MAX_SCRIPTS = 256 };

script script_open(deck *d, const char *path)
{
    text_file text = {0};
    d->memory.failed |= !path || text_load(path, MAX_SCRIPT_BYTES, &text, NULL) == IBSTAB_NO_MEMORY;
    const script s = {.rest = text.bytes ? pool_format(&d->memory, "%s", text.bytes) : NULL,
                      .marks = d->index_base ? "%" : "#"};
    free(text.bytes);
    return s;
}

/* MATLAB also has comments from a line "%{" to a line "%}". */
char *script_next_line(script *s)
{
    char *line = text_next_line(&s->rest);
    if (!line)
        return NULL;
    s->line++;
    line = text_strip(line, "");
    s->is_in_block_comment =
        strcmp(line, "%{") == 0 || (s->is_in_block_comment && strcmp(line, "%}") != 0);
    return s->is_in_block_comment ? line + strlen(line) : text_strip(line, s->marks);
}

/* It goes before the `later` folders that are listed already. */
static void add_folder(deck *d, const char *name, int later, bool has_subfolders)
{
    deck_ib2d *own = &d->ib2d;
    const char *folder = *name ? deck_unix_name(d, name) : NULL;
    const char *inside = folder ? deck_path(d, folder, "/.") : NULL;
    if (!inside || !text_exists(inside) || own->added_folders.count == DECK_MAX_NOTES)
        return;
    int slot = own->added_folders.count++;
    for (int moved = 0; moved < later; moved++, slot--) {
        own->added_folders.text[slot] = own->added_folders.text[slot - 1];
        own->has_subfolders[slot] = own->has_subfolders[slot - 1];
    }
    own->added_folders.text[slot] = folder;
    own->has_subfolders[slot] = has_subfolders;
}

/* The quoted words are folders or, within fullfile or join, the pieces of one. Each call of addpath
   goes before the earlier ones, while Python's append goes after them. */
static void follow_path_call(deck *d, char *arguments, bool goes_first)
{
    const bool has_subfolders = strstr(arguments, "genpath");
    const bool is_joined = strstr(arguments, "fullfile") || strstr(arguments, "join");
    const bool follows_pwd = strstr(arguments, "pwd") || strstr(arguments, "getcwd");
    const int later = goes_first ? d->ib2d.added_folders.count : 0;
    const char *joined = "";
    if (!strpbrk(arguments, "('\""))
        add_folder(d, text_strip(arguments, ";"), later, false);
    for (names_cut(&arguments, "'\""); arguments && joined; names_cut(&arguments, "'\"")) {
        const char *word = names_cut(&arguments, "'\"");
        word += follows_pwd && *word && strchr("/\\", *word);
        if (is_joined)
            joined = pool_format(&d->memory, "%s%s%s", joined, *joined ? "/" : "", word);
        else
            add_folder(d, word, later, has_subfolders);
    }
    if (joined)
        add_folder(d, joined, later, has_subfolders);
}

static bool is_name_character(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static bool has_word(const char *line, const char *word)
{
    for (const char *at = strstr(line, word); at; at = strstr(at + 1, word))
        if ((at == line || !is_name_character(at[-1])) && !is_name_character(at[strlen(word)]))
            return true;
    return false;
}

/* Cuts a statement "global A B" off the line, and returns its names; or else returns NULL. */
static char *cut_globals(char **line)
{
    if (strncmp(*line, "global", strlen("global")) != 0 ||
        !isspace((unsigned char)(*line)[strlen("global")]))
        return NULL;
    return names_cut(line, ";,") + strlen("global");
}

static int is_other_script(const struct dirent *file)
{
    return names_end_with(file->d_name, ".m") && strcmp(file->d_name, "main2d.m") != 0;
}

static void note_readers(deck *d, const char *folder, const deck_notes *set)
{
    struct dirent **files = NULL;
    const int count = folder ? scandir(folder, &files, is_other_script, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        script s = i < MAX_SCRIPTS
                       ? script_open(d, pool_format(&d->memory, "%s/%s", folder, files[i]->d_name))
                       : (script){0};
        for (char *line = script_next_line(&s); line; line = script_next_line(&s)) {
            const char *names = cut_globals(&line);
            for (int k = 0; names && k < set->count; k++)
                deck_note(&d->ib2d.globals, has_word(names, set->text[k]) ? set->text[k] : NULL);
        }
        free(files[i]);
    }
    free(files);
}

/* A global counts as set if the script names it again after declaring it. */
static void note_globals(char *line, deck_notes *declared, deck_notes *set)
{
    for (char *names = cut_globals(&line); names;) {
        const char *name = names_cut(&names, " \t");
        deck_note(declared, *name ? name : NULL);
    }
    for (int i = 0; line && i < declared->count; i++)
        deck_note(set, has_word(line, declared->text[i]) ? declared->text[i] : NULL);
}

void ib2d_study_main_script(deck *d)
{
    const char *call = d->index_base ? "addpath" : "sys.path.";
    script main_script = script_open(d, deck_path(d, "main2d", d->index_base ? ".m" : ".py"));
    deck_notes declared = {0};
    deck_notes set = {0};
    for (char *line = script_next_line(&main_script); line; line = script_next_line(&main_script)) {
        char *found = strstr(line, call);
        if (found)
            follow_path_call(d, found + strlen(call),
                             d->index_base ? !strstr(found, "-end") : !strstr(found, "append"));
        else if (d->index_base)
            note_globals(line, &declared, &set);
    }
    if (set.count == 0 || !deck_has_routines(d))
        return;
    note_readers(d, deck_path(d, ".", ""), &set);
    for (int i = 0; i < d->ib2d.added_folders.count; i++)
        note_readers(d, deck_path(d, d->ib2d.added_folders.text[i], ""), &set);
}
