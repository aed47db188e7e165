#include "cli/output.h"

#include <assert.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/escape.h"
#include "base/names.h"
#include "cli/interrupt.h"

static const char JSON_CLOSING[] = "\n]\n";
enum { TEXT_COLUMN_WIDTH = 13 };

void output_list_columns(const command *chosen, const char *names[MAX_COLUMNS + 1])
{
    int count = 0;
    for (option_id id = 0; id < OPT_COUNT; id++)
        if (chosen->options[id] && option_table[id].column &&
            names_find(chosen->columns, option_table[id].column) < 0)
            names[count++] = option_table[id].column;
    for (const char *const *name = chosen->columns; *name; name++) {
        assert(count < MAX_COLUMNS);
        names[count++] = *name;
    }
    names[count] = NULL;
}

static ibstab_status choose_columns(output *out, const char *list, ibstab_error *error)
{
    for (bool more = true; more;) {
        char name[64] = "";
        const size_t length = strcspn(list, ",");
        memcpy(name, list, length < sizeof name ? length : sizeof name - 1);
        int index = 0;
        TRY(names_choose(out->names, name, "column", &index, error));
        for (int i = 0; i < out->chosen_count; i++)
            if (out->chosen[i] == index)
                return INVALID(error, "'%s' is there twice; name each column once", name);
        out->chosen[out->chosen_count++] = index;
        more = list[length] == ',';
        list += length + 1;
    }
    return IBSTAB_OK;
}

ibstab_status output_open(output *out, const settings *s, console *c, ibstab_error *error)
{
    const char *list = settings_text(s, OPT_COLUMNS);
    *out = (output){.console = c,
                    .has_header = !settings_given(s, OPT_NO_HEADER),
                    .is_verbose = settings_given(s, OPT_VERBOSE)};
    const bool can_report = s->command->has_report && !list && out->has_header;
    out->format = can_report ? FORMAT_TEXT : FORMAT_CSV;
    if (settings_has(s, OPT_FORMAT))
        out->format = (output_format)settings_int(s, OPT_FORMAT);
    out->is_report = can_report && out->format == FORMAT_TEXT;
    output_list_columns(s->command, out->names);
    if (list) {
        const ibstab_status status = choose_columns(out, list, error);
        if (status != IBSTAB_OK)
            error_prefix(error, "--columns: ");
        return status;
    }
    for (int i = 0; out->names[i]; i++)
        out->chosen[out->chosen_count++] = i;
    return IBSTAB_OK;
}

static void set_field(output *out, const char *column, output_field value)
{
    const int index = names_find(out->names, column);
    assert(index >= 0);
    out->field[index] = value;
}

void output_number(output *out, const char *column, double value)
{
    set_field(out, column,
              (output_field){isfinite(value) ? FIELD_NUMBER : FIELD_EMPTY, value, NULL});
}

void output_flag(output *out, const char *column, bool value)
{
    set_field(out, column, (output_field){FIELD_FLAG, value, NULL});
}

void output_text(output *out, const char *column, const char *text)
{
    set_field(out, column, (output_field){text ? FIELD_TEXT : FIELD_EMPTY, 0, text});
}

void output_actions(output *out, const action_list *list, pool *memory)
{
    const char *json = out->format == FORMAT_JSON ? actions_as_json(list, memory) : NULL;
    if (json)
        set_field(out, "actions", (output_field){FIELD_JSON, 0, json});
    else
        output_text(out, "actions", actions_as_text(list, " | ", memory));
}

bool output_shows(const output *out, const char *column)
{
    for (int i = 0; i < out->chosen_count; i++)
        if (strcmp(out->names[out->chosen[i]], column) == 0)
            return true;
    return false;
}

static void note_swept_inputs(output *out, const settings *s)
{
    out->swept[0] = '\0';
    for (option_id id = 0; id < OPT_COUNT; id++) {
        const char *column = option_table[id].column;
        if (!column || s->of[id].values.count < 2 || !s->command->options[id])
            continue;
        const output_field *field = &out->field[names_find(out->names, column)];
        char number[DECIMAL_SIZE];
        const size_t used = strlen(out->swept);
        snprintf(out->swept + used, sizeof out->swept - used, "%s%s = %s", used ? ", " : "", column,
                 field->text ? field->text : decimal_format(field->number, number));
    }
}

void output_begin(output *out, const settings *s)
{
    memset(out->field, 0, sizeof out->field);
    for (option_id id = 0; id < OPT_COUNT; id++) {
        const option *spec = &option_table[id];
        if (!s->command->options[id] || !spec->column)
            continue;
        if (spec->kind == VALUE_FLAG)
            output_flag(out, spec->column, settings_given(s, id));
        else if (spec->kind == VALUE_FILES || spec->kind == VALUE_TEXT)
            output_text(out, spec->column, settings_text(s, id));
        else if (settings_has(s, id) && spec->kind == VALUE_CHOICE)
            output_text(out, spec->column, spec->choices[settings_int(s, id)]);
        else if (settings_has(s, id))
            output_number(out, spec->column, settings_real(s, id));
    }
    if (out->is_report)
        note_swept_inputs(out, s);
}

void output_start_report(output *out)
{
    if (!out->in_report && out->swept[0]) {
        fputs(out->rows ? "\n" : "", stdout);
        escape_terminal(stdout, out->swept);
        fputs(":\n", stdout);
    }
    out->in_report = true;
}

void output_line(output *out, const char *format, ...)
{
    if (!out->is_report)
        return;
    char line[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    output_start_report(out);
    escape_terminal(stdout, line);
    putchar('\n');
}

static void write_text_field(const output_field *field, const char *name)
{
    const int width = (int)strlen(name) > TEXT_COLUMN_WIDTH ? (int)strlen(name) : TEXT_COLUMN_WIDTH;
    if (field->kind == FIELD_TEXT) {
        printf("%*s", (int)fmax(0, width - (double)strlen(field->text)), "");
        escape_terminal(stdout, field->text);
    } else if (field->kind == FIELD_EMPTY) {
        printf("%*s", width, "-");
    } else {
        printf("%*.7g", width, field->number);
    }
}

static void write_csv_field(const output_field *field)
{
    char number[DECIMAL_SIZE];
    if (field->kind == FIELD_TEXT)
        escape_csv(stdout, field->text);
    else if (field->kind != FIELD_EMPTY)
        fputs(decimal_format(field->number, number), stdout);
}

static void write_json_field(const output_field *field, const char *name)
{
    printf("\"%s\": ", name);
    if (field->kind == FIELD_TEXT)
        escape_json(stdout, field->text);
    else if (field->kind == FIELD_JSON)
        fputs(field->text, stdout);
    else if (field->kind == FIELD_NUMBER)
        write_csv_field(field);
    else
        fputs(field->kind == FIELD_EMPTY ? "null" : field->number != 0 ? "true" : "false", stdout);
}

static void write_fields(const output *out, bool header)
{
    static const char *const separator[] = {" ", ",", ", "};
    for (int i = 0; i < out->chosen_count; i++) {
        const char *name = out->names[out->chosen[i]];
        const output_field field =
            header ? (output_field){FIELD_TEXT, 0, name} : out->field[out->chosen[i]];
        fputs(i ? separator[out->format] : "", stdout);
        if (out->format == FORMAT_TEXT)
            write_text_field(&field, name);
        else if (out->format == FORMAT_CSV)
            write_csv_field(&field);
        else
            write_json_field(&field, name);
    }
    putchar(out->format == FORMAT_JSON ? '}' : '\n');
}

static ibstab_status flush(output *out, ibstab_error *error)
{
    if (!out->write_error && (fflush(stdout) != 0 || ferror(stdout)))
        out->write_error = errno ? errno : EIO;
    if (out->write_error)
        return FAIL(error, IBSTAB_IO, "cannot write the output: %s", strerror(out->write_error));
    return IBSTAB_OK;
}

ibstab_status output_row(output *out, ibstab_error *error)
{
    console_clear_progress(out->console);
    interrupt_hold();
    if (out->format == FORMAT_JSON) {
        fputs(out->rows ? ",\n{" : "[\n{", stdout);
        interrupt_set_closing(JSON_CLOSING);
    } else if (out->rows == 0 && out->has_header && !out->is_report) {
        write_fields(out, true);
    }
    if (!out->is_report)
        write_fields(out, false);
    out->rows++;
    out->in_report = false;
    const ibstab_status status = flush(out, error);
    interrupt_release();
    return status;
}

ibstab_status output_close(output *out, ibstab_error *error)
{
    interrupt_hold();
    if (out->format == FORMAT_JSON && out->rows > 0)
        fputs(JSON_CLOSING, stdout);
    interrupt_set_closing(NULL);
    const ibstab_status status = flush(out, error);
    interrupt_release();
    return status;
}

figure output_figure(double value)
{
    return decimal_figure(value, FIGURE_DIGITS);
}
