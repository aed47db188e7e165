#include "cli/report.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/system.h"

enum { PIPE_WIDTH = 80, LEAST_WIDTH = 20, LONGEST_TEXT = 8192 };

/* An equation such as "dt = 1e-4", and a percentage, stay on one line. */
static size_t word_length(const char *text)
{
    size_t length = strcspn(text, " ");
    while (text[length] &&
           (strchr("=%", text[length + 1]) || (length > 0 && text[length - 1] == '=')))
        length += 1 + strcspn(text + length + 1, " ");
    return length;
}

static int columns_in(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += ((unsigned char)*text & 0xc0) != 0x80; /* not within a UTF-8 character */
    return count;
}

/* Goes on from `column`, cuts the text into its words, and ends the last line. */
static void write_wrapped(char *text, int column, int indent)
{
    const int terminal = system_terminal_width(STDOUT_FILENO);
    const int width = terminal > 0 ? max_int(terminal, LEAST_WIDTH) : PIPE_WIDTH;
    for (bool is_first = true; *text; is_first = false) {
        const size_t length = word_length(text);
        char *next = text + length + (text[length] != '\0');
        text[length] = '\0';
        if (!is_first && column + 1 + columns_in(text) > width)
            column = printf("\n%*s", indent, "") - 1;
        else if (!is_first)
            column += printf(" ");
        escape_terminal(stdout, text);
        column += columns_in(text);
        text = next;
    }
    putchar('\n');
}

PRINTF_LIKE(2, 0) static void write_formatted(int column, const char *format, va_list arguments)
{
    char text[LONGEST_TEXT];
    vsnprintf(text, sizeof text, format, arguments);
    write_wrapped(text, column, 0);
}

static bool wants_colour(void)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(refusal && *refusal) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

void report_verdict(output *out, report_tone tone, const char *words, const char *format, ...)
{
    static const int colours[] = {[TONE_GOOD] = 32, [TONE_DOUBTFUL] = 33, [TONE_BAD] = 31};
    if (!out->is_report)
        return;
    output_start_report(out);
    if (wants_colour())
        printf("\033[1;%dm%s\033[0m: ", colours[tone], words);
    else
        printf("%s: ", words);
    va_list arguments;
    va_start(arguments, format);
    write_formatted((int)strlen(words) + 2, format, arguments);
    va_end(arguments);
}

/* A ratio near 1 gets the digits that show on which side it is. */
report_phrase report_comparison(double dt, double limit)
{
    const double ratio = dt / limit;
    const int digits = (int)fmin(9, fmax(ratio < 0.9 ? 2 : 3, 1 - floor(log10(fabs(ratio - 1)))));
    report_phrase phrase;
    if (ratio >= 1)
        snprintf(phrase.text, sizeof phrase.text, "is %s times the limit",
                 decimal_plain(ratio, digits).text);
    else
        snprintf(phrase.text, sizeof phrase.text, "is %s %% of the limit",
                 decimal_plain(100 * ratio, digits).text);
    return phrase;
}

void report_paragraph(output *out, const char *format, ...)
{
    if (!out->is_report)
        return;
    putchar('\n');
    va_list arguments;
    va_start(arguments, format);
    write_formatted(0, format, arguments);
    va_end(arguments);
}

void report_sentence(output *out, const char *format, ...)
{
    if (!out->is_report)
        return;
    va_list arguments;
    va_start(arguments, format);
    write_formatted(0, format, arguments);
    va_end(arguments);
}

/* A file's or a key's name keeps its case. */
void report_doubt(output *out, const char *subject, const char *message)
{
    const bool starts_with_word =
        strchr(" ,", message[strspn(message, "abcdefghijklmnopqrstuvwxyz")]);
    if (out->is_report)
        report_paragraph(out, "%c%s.",
                         starts_with_word ? toupper((unsigned char)*message) : *message,
                         message + 1);
    else
        console_say(out->console, "warning: %s: %s", subject, message);
}

void report_actions(output *out, const action_list *list)
{
    int alternatives = 0;
    for (int i = 0; i < list->count; i++)
        alternatives += !list->item[i].command;
    if (alternatives > 0)
        report_paragraph(out, alternatives > 1 ? "Do one of these:" : "Do this:");
    for (int i = 0; out->is_report && i < list->count; i++) {
        const action *a = &list->item[i];
        if (a->command) {
            report_paragraph(out, "%s", a->text);
            output_line(out, "  %s", a->command);
        } else {
            char text[LONGEST_TEXT];
            snprintf(text, sizeof text, "%s", a->text);
            const int indent = printf("  %d. ", i + 1);
            write_wrapped(text, indent, indent);
        }
    }
}
