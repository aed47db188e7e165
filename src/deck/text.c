#include "deck/text.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/names.h"

static ibstab_status cannot_read(const char *path, ibstab_error *error)
{
    return errno == ENOMEM ? NO_MEMORY(error)
                           : INVALID(error, "cannot read %s: %s", path, strerror(errno));
}

static ibstab_status read_whole(int descriptor, const char *path, size_t limit, text_file *text,
                                size_t *size, ibstab_error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return cannot_read(path, error);
    if (!S_ISREG(status.st_mode))
        return INVALID(error, "%s is not a regular file", path);
    const size_t expected = (size_t)status.st_size;
    if (expected > limit)
        return INVALID(error, "%s has %zu bytes; the limit for such a file is %zu", path, expected,
                       limit);
    text->bytes = calloc(expected + 1, 1);
    if (!text->bytes)
        return NO_MEMORY(error);
    for (ssize_t got = 1; got > 0 && *size < expected; *size += (size_t)got) {
        got = read(descriptor, text->bytes + *size, expected - *size);
        if (got < 0)
            return cannot_read(path, error);
    }
    return IBSTAB_OK;
}

/* Without a byte-order mark, UTF-16 shows in the zero halves of its first two characters. */
static const char *utf16_flavour(const char *bytes, size_t size)
{
    if (size < 4)
        return NULL;
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]))
        return "UTF-16LE";
    if (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]))
        return "UTF-16BE";
    return NULL;
}

static ibstab_status convert(const char *path, const char *flavour, text_file *text, size_t *size,
                             ibstab_error *error)
{
    const size_t capacity = *size / 2 * 3;
    char *converted = calloc(capacity + 1, 1);
    if (!converted)
        return NO_MEMORY(error);
    char *from = text->bytes;
    char *to = converted;
    size_t room = capacity;
    iconv_t converter = iconv_open("UTF-8", flavour);
    if ((intptr_t)converter != -1) {
        iconv(converter, &from, size, &to, &room);
        iconv_close(converter);
    }
    const bool whole = *size == 0;
    free(text->bytes);
    *text = (text_file){converted, "UTF-16"};
    *size = capacity - room;
    return whole ? IBSTAB_OK
                 : INVALID(error, "%s cannot be decoded as %s; save it as UTF-8", path, flavour);
}

static const struct {
    const char *found, *meant, *oddity;
} replacements[] = {
    {"\r\n", "\n", NULL},
    {"\r", "\n", "lines that end in a bare carriage return"},
    {"\x1a", "", "a DOS end-of-file mark"},
    {"\xef\xbb\xbf", "", "a byte-order mark"},
    {"\xc2\xa0", " ", "a no-break space"},
    {"\xe2\x88\x92", "-", "a typographic minus sign"},
};

/* Copies one character, or what stands for it, and moves both pointers on. */
static void copy_plain(text_file *text, const char **from, char **to)
{
    for (size_t i = 0; (**from < ' ' || **from > '~') && i < COUNT_OF(replacements); i++) {
        const size_t length = strlen(replacements[i].found);
        if (strncmp(*from, replacements[i].found, length) == 0) {
            *from += length;
            for (const char *meant = replacements[i].meant; *meant; meant++)
                *(*to)++ = *meant;
            text->oddity = text->oddity ? text->oddity : replacements[i].oddity;
            return;
        }
    }
    *(*to)++ = *(*from)++;
}

static ibstab_status normalise(const char *path, text_file *text, size_t size, ibstab_error *error)
{
    const char *flavour = utf16_flavour(text->bytes, size);
    if (flavour)
        TRY(convert(path, flavour, text, &size, error));
    const char *from = text->bytes;
    char *to = text->bytes;
    while (*from)
        copy_plain(text, &from, &to);
    *to = '\0';
    if (from == text->bytes + size)
        return IBSTAB_OK;
    int line = 1;
    for (const char *c = text->bytes; *c; c++)
        line += *c == '\n';
    return INVALID(error, "%s:%d: a NUL byte; this is not a text file", path, line);
}

ibstab_status text_load(const char *path, size_t limit, text_file *text, ibstab_error *error)
{
    *text = (text_file){0};
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC); /* a FIFO would block */
    if (descriptor < 0)
        return cannot_read(path, error);
    size_t size = 0;
    ibstab_status status = read_whole(descriptor, path, limit, text, &size, error);
    close(descriptor);
    if (status == IBSTAB_OK)
        status = normalise(path, text, size, error);
    if (status != IBSTAB_OK) {
        free(text->bytes);
        *text = (text_file){0};
    }
    return status;
}

ibstab_status text_peek(const char *path, char *start, size_t size, ibstab_error *error)
{
    struct stat status;
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return cannot_read(path, error);
    const bool is_regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    const ssize_t got = is_regular ? read(descriptor, start, size - 1) : 0;
    close(descriptor);
    start[got > 0 ? got : 0] = '\0';
    return is_regular ? IBSTAB_OK : INVALID(error, "%s is not a regular file", path);
}

/* A dangling link counts, so that it is reported and not taken for an absent file. */
bool text_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

char *text_next_line(char **rest)
{
    return *rest && **rest ? names_cut(rest, "\n") : NULL;
}

char *text_strip(char *line, const char *marks)
{
    size_t length = strcspn(line, marks);
    while (length > 0 && isspace((unsigned char)line[length - 1]))
        length--;
    line[length] = '\0';
    return line + strspn(line, " \t\f\v");
}
