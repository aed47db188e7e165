#include "base/escape.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* The length of the UTF-8 character at `text`, or 0 if it is malformed. */
static int decode(const unsigned char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = *text;
    if (*text < 0x80)
        return 1;
    if (*text < 0xc0 || *text >= 0xf8)
        return 0;
    const int length = *text < 0xe0 ? 2 : *text < 0xf0 ? 3 : 4;
    uint32_t value = *text & (0x7fU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (text[i] & 0x3fU);
    }
    if (value < least[length] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
        return 0;
    *code = value;
    return length;
}

/* C0 and C1 controls, and the marks that break a line or turn its direction. */
static bool is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

typedef enum { FOR_TERMINAL, FOR_CSV, FOR_JSON, FOR_GNUPLOT } destination;

static void write_escaped(FILE *file, const char *text, destination to)
{
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        uint32_t code = 0;
        const int length = decode(at, &code);
        if (to == FOR_CSV && code == '"')
            fputc('"', file);

        if (to == FOR_JSON && (code == '"' || code == '\\'))
            fputc('\\', file);
        if (to == FOR_GNUPLOT && code == '\'') /* gnuplot misreads two doubled quotes in a row */
            fputs("'.\"'\".'", file);
        else if (length > 0 && !is_control(code))
            fwrite(at, 1, (size_t)length, file);
        else
            fprintf(file, to == FOR_JSON || code > 0xff ? "\\u%04x" : "\\x%02x", (unsigned)code);
        at += length ? length : 1;
    }
}

void escape_terminal(FILE *file, const char *text)
{
    write_escaped(file, text, FOR_TERMINAL);
}

void escape_csv(FILE *file, const char *text)
{
    const char first = text[strspn(text, " ")];
    const char *quote = strpbrk(text, ",;\"") || *text == '#' ? "\"" : "";
    fputs(quote, file);
    if (first && strchr("=+-@", first))
        fputc('\'', file);
    write_escaped(file, text, FOR_CSV);
    fputs(quote, file);
}

void escape_gnuplot(FILE *file, const char *text)
{
    write_escaped(file, text, FOR_GNUPLOT);
}

void escape_json(FILE *file, const char *text)
{
    fputc('"', file);
    write_escaped(file, text, FOR_JSON);
    fputc('"', file);
}

const char *escape_shell(const char *text, pool *memory)
{
    static const char PLAIN[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_./+,-";
    static const char QUOTE[] = "'\\''";
    if (*text && !text[strspn(text, PLAIN)])
        return text;
    char *quoted = POOL_ARRAY(memory, char, strlen(QUOTE) * strlen(text) + 1);
    for (char *to = quoted; to && *text; text++)
        if (*text == '\'')
            to = stpcpy(to, QUOTE);
        else
            *to++ = *text;
    return quoted ? pool_format(memory, "'%s'", quoted) : NULL;
}
