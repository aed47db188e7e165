#include "cli/plot.h"

#include <string.h>

#include "base/escape.h"
#include "base/names.h"
#include "child/child.h"

enum { LONGEST_TITLE = 100 };

bool plot_is_wanted(const char *path)
{
    return names_end_with(path, ".png") || names_end_with(path, ".svg");
}

/* Within single quotes gnuplot substitutes nothing. */
void plot_quote(FILE *file, const char *text)
{
    const size_t length = strlen(text);
    fputs(length > LONGEST_TITLE ? "'..." : "'", file);
    escape_gnuplot(file, text + (length > LONGEST_TITLE ? length - LONGEST_TITLE : 0));
    fputc('\'', file);
}

static ibstab_status run_gnuplot(child *c, const char *argument, ibstab_error *error)
{
    const int cause = child_start(
        c, (const char *const[]){"gnuplot", "--default-settings", argument, NULL}, c->folder.text);
    if (cause)
        return FAIL(error, IBSTAB_IO,
                    "cannot start gnuplot, which draws .png and .svg files: %s; install "
                    "gnuplot-nox, or ask for .csv",
                    strerror(cause));
    const child_end end = child_wait(c, true);
    if (!end.succeeded)
        return FAIL(
            error, IBSTAB_IO,
            "gnuplot failed (%s); it needs the terminals pngcairo and svg, as gnuplot-nox has them",
            end.text);
    return IBSTAB_OK;
}

ibstab_status plot_check(const char *path, ibstab_error *error)
{
    if (!plot_is_wanted(path))
        return IBSTAB_OK;
    child c;
    ibstab_status status = child_prepare(&c, error);
    if (status == IBSTAB_OK)
        status = run_gnuplot(&c, "/dev/null", error);
    child_release(&c);
    return status;
}

typedef struct {
    const char *terminal;
    int width, height;
    file_writer *script;
    const void *context;
} drawing;

static void write_script(FILE *file, const void *context)
{
    const drawing *d = context;
    fprintf(file,
            "set encoding utf8\nset terminal %s size %d,%d noenhanced font 'sans,11' background "
            "'white'\n",
            d->terminal, d->width, d->height);
    fputs("set output 'picture'\nset border linecolor '#707070'\nset tics nomirror\nset datafile "
          "missing 'inf'\n",
          file);
    d->script(file, d->context);
}

static void copy_picture(FILE *file, const void *context)
{
    FILE *picture = *(FILE *const *)context;
    char buffer[BUFSIZ];
    for (size_t got = fread(buffer, 1, sizeof buffer, picture); got > 0;
         got = fread(buffer, 1, sizeof buffer, picture))
        fwrite(buffer, 1, got, file);
}

static ibstab_status draw(child *c, const char *path, const drawing *d, ibstab_error *error)
{
    TRY(child_prepare(c, error));
    TRY(whole_file_write(scratch_join(c->folder.text, "script").text, write_script, d, error));
    TRY(run_gnuplot(c, "script", error));
    FILE *picture = fopen(scratch_join(c->folder.text, "picture").text, "r");
    if (!picture)
        return FAIL(error, IBSTAB_IO, "gnuplot drew nothing for %s", path);
    const ibstab_status status = whole_file_write(path, copy_picture, &picture, error);
    fclose(picture);
    return status;
}

ibstab_status plot_draw(const char *path, int width, int height, file_writer *script,
                        const void *context, ibstab_error *error)
{
    const drawing d = {.terminal = names_end_with(path, ".png") ? "pngcairo" : "svg",
                       .width = width,
                       .height = height,
                       .script = script,
                       .context = context};
    child c;
    const ibstab_status status = draw(&c, path, &d, error);
    child_release(&c);
    return status;
}
