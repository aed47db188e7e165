#include "judge/action.h"

#include <float.h>
#include <stdlib.h>

#include "base/decimal.h"
#include "base/escape.h"
#include "judge/doubts.h"

enum { TYPED_DIGITS = 2 };

bool action_add_edit(action *a, edit change)
{
    if (a->edits == ACTION_MAX_EDITS)
        return false;
    a->edit[a->edits++] = change;
    return true;
}

double action_round(double value)
{
    return decimal_round_down(value, TYPED_DIGITS);
}

const char *action_number(double value, pool *memory)
{
    const char *text = pool_format(memory, "%s", decimal_plain(value, DBL_DIG).text);
    return text ? text : "";
}

static void write_text(FILE *file, const char *before, const char *text)
{
    fputs(before, file);
    if (text)
        escape_json(file, text);
    else
        fputs("null", file);
}

static void write_positive(FILE *file, const char *before, double value)
{
    char text[DECIMAL_SIZE];
    fprintf(file, "%s%s", before, value > 0 ? decimal_format(value, text) : "null");
}

static void write_edit(FILE *file, const edit *e)
{
    static const char *const kinds[] = {[EDIT_SET] = "set",
                                        [EDIT_ADD] = "add",
                                        [EDIT_REPLACE] = "replace",
                                        [EDIT_MULTIPLY] = "multiply"};
    write_text(file, "{\"kind\": ", kinds[e->kind]);
    write_text(file, ", \"file\": ", e->where.path);
    write_positive(file, ", \"line\": ", e->where.line);
    write_positive(file, ", \"column\": ", e->column);
    write_text(file, ", \"name\": ", e->name);
    write_text(file, ", \"value\": ", e->value);
    fputc('}', file);
}

static void write_action(FILE *file, const action *a)
{
    write_text(file, "{\"text\": ", a->text);
    write_positive(file, ", \"dt\": ", a->dt);
    write_text(file, ", \"command\": ", a->command);
    fputs(", \"settles\": [", file);
    for (int kind = 0, listed = 0; kind < DOUBT_KINDS; kind++)
        if (a->settles[kind])
            write_text(file, listed++ ? ", " : "", doubt_names[kind]);
    fputs("], \"edits\": [", file);
    for (int i = 0; i < a->edits; i++) {
        fputs(i ? ", " : "", file);
        write_edit(file, &a->edit[i]);
    }
    fputs("]}", file);
}

const char *actions_as_json(const action_list *list, pool *memory)
{
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    for (int i = 0; file && i < list->count; i++) {
        fputs(i ? ", " : "", file);
        write_action(file, &list->item[i]);
    }
    const char *kept = file && fclose(file) == 0 && text ? pool_format(memory, "[%s]", text) : NULL;
    free(text);
    memory->failed |= !kept;
    return kept;
}

const char *actions_as_text(const action_list *list, const char *between, pool *memory)
{
    const char *joined = "";
    for (const action *a = list->item; joined && a < list->item + list->count; a++)
        joined = pool_format(memory, "%s%s%s%s%s", joined, a > list->item ? between : "", a->text,
                             a->command ? " " : "", a->command ? a->command : "");
    return joined;
}
