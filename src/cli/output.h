/* The record writer: a command fills in a row, and it goes out as text, CSV or JSON. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "base/decimal.h"
#include "cli/console.h"
#include "cli/settings.h"
#include "judge/action.h"

enum { MAX_COLUMNS = 112 };

typedef enum { FORMAT_TEXT, FORMAT_CSV, FORMAT_JSON } output_format;

typedef struct {
    enum { FIELD_EMPTY, FIELD_NUMBER, FIELD_FLAG, FIELD_TEXT, FIELD_JSON } kind;
    double number;
    const char *text;
} output_field;

typedef struct output {
    console *console;
    output_format format;
    bool has_header;
    bool is_report; /* the command writes lines for a person, in place of each row */
    bool is_verbose;
    const char *names[MAX_COLUMNS + 1];
    output_field field[MAX_COLUMNS];
    int chosen[MAX_COLUMNS];
    int chosen_count;
    long rows;
    bool in_report;
    char swept[512];     /* the inputs that vary, which head each report of a sweep */
    bool found_unstable; /* what --check asks about */
    int write_error;     /* errno, once standard output has failed */
} output;

/* The command's columns: its inputs, then its results, then NULL. */
void output_list_columns(const command *chosen, const char *names[MAX_COLUMNS + 1]);

ibstab_status output_open(output *out, const settings *s, console *c, ibstab_error *error);

/* Empties the row, and puts the current inputs into it. */
void output_begin(output *out, const settings *s);

/* A field keeps its value from row to row. A number that is not finite leaves it empty. */
void output_number(output *out, const char *column, double value);
void output_flag(output *out, const char *column, bool value);
void output_text(output *out, const char *column, const char *text);

/* The column "actions": a list in JSON, and otherwise their sentences. */
void output_actions(output *out, const action_list *list, pool *memory);

/* True if the column will be written. */
bool output_shows(const output *out, const char *column);

/* One line of a report. Nothing is written unless out->is_report. */
void output_line(output *out, const char *format, ...) PRINTF_LIKE(2, 3);

/* Call before writing a report's first line directly to standard output. */
void output_start_report(output *out);

/* Writes the row, or ends the report, and flushes it. */
ibstab_status output_row(output *out, ibstab_error *error);

ibstab_status output_close(output *out, ibstab_error *error);

/* A number with all the digits that a report ever shows. */
enum { FIGURE_DIGITS = 7 };
figure output_figure(double value);

#endif
