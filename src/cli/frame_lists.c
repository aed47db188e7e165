#include "cli/frame_lists.h"

#include <stdlib.h>
#include <string.h>

#include "base/names.h"
#include "deck/text.h"

typedef struct {
    const char **path; /* malloc'ed */
    size_t count, capacity;
} path_list;

static ibstab_status append(path_list *list, const char *path, ibstab_error *error)
{
    const char **larger =
        path ? array_reserve(list->path, &list->capacity, list->count + 1, sizeof path) : NULL;
    if (!larger)
        return NO_MEMORY(error);
    list->path = larger;
    list->path[list->count++] = path;
    return IBSTAB_OK;
}

/* Its names are relative to its own folder. A line that starts with ! is a directive for VisIt. */
static ibstab_status append_frames(settings *s, path_list *list, const char *path,
                                   ibstab_error *error)
{
    text_file text;
    TRY(text_load(path, TEXT_MAX_INPUT, &text, error));
    const char *slash = strrchr(path, '/');
    const size_t before = list->count;
    ibstab_status status = IBSTAB_OK;
    char *rest = text.bytes;
    for (char *line = text_next_line(&rest); line && status == IBSTAB_OK;
         line = text_next_line(&rest)) {
        line = text_strip(line, "");
        if (*line && *line != '!' && *line != '#')
            status =
                append(list,
                       pool_format(&s->memory, "%.*s%s",
                                   slash && *line != '/' ? (int)(slash - path) + 1 : 0, path, line),
                       error);
    }
    free(text.bytes);
    return status == IBSTAB_OK && list->count == before ? INVALID(error, "%s lists no frames", path)
                                                        : status;
}

ibstab_status frame_lists_expand(settings *s, ibstab_error *error)
{
    setting *frames = &s->of[OPT_POSITIONS];
    path_list list = {0};
    ibstab_status status = IBSTAB_OK;
    for (size_t i = 0; i < frames->values.count && status == IBSTAB_OK; i++) {
        const char *path = frames->texts[i];
        status = names_end_with(path, ".visit") ? append_frames(s, &list, path, error)
                                                : append(&list, path, error);
    }
    if (status == IBSTAB_OK && list.count > 0) {
        frames->texts = pool_copy(&s->memory, list.path, list.count, sizeof *list.path);
        frames->values.count = list.count;
        status = frames->texts ? IBSTAB_OK : NO_MEMORY(error);
    }
    free(list.path);
    return status;
}
