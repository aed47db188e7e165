#include "cli/predict/mode_plot.h"

#include <string.h>

#include "base/decimal.h"
#include "base/names.h"
#include "cli/plot.h"
#include "judge/columns.h"

enum { WIDTH = 1100, HEIGHT = 560 };

/* A view is divided into squares, and each draws one point and one arrow at most, so that a file
   stays small however many points there are. */
enum { DOT_SQUARES = 110, ARROW_SQUARES = 40, MOST_LINKS = 1500 };
static const double LEAST_ARROW = 0.05; /* of the longest */
static const double CLOSE_CELLS = 6;    /* from the centre of the close view to its edge */

typedef struct {
    const deck *deck;
    const finding *finding;
    const structure *body;
    const char *title, *place;
    int axis[2]; /* that go to the right and up */
    vec mark;
} scene;

typedef struct {
    vec centre;
    double reach;   /* from the centre to the edges, in depth too */
    double longest; /* arrow */
} view;

/* The square that a point is in, or −1 if it is out of view. */
static int square_of(const scene *s, const view *v, vec x, int squares)
{
    const vec offset = vec_scale(1 / v->reach, vec_sub(x, v->centre));
    if (!(largest_entry(offset.at, MAX_DIM) < 1))
        return -1;
    return min_int(squares - 1, (int)((offset.at[s->axis[0]] + 1) / 2 * squares)) +
           squares * min_int(squares - 1, (int)((offset.at[s->axis[1]] + 1) / 2 * squares));
}

static void write_point(FILE *file, const scene *s, vec x, const char *after)
{
    fprintf(file, "%.12g %.12g%s", x.at[s->axis[0]], x.at[s->axis[1]], after);
}

static void write_dots(FILE *file, const scene *s, const view *v)
{
    bool is_drawn[DOT_SQUARES * DOT_SQUARES] = {false};
    fputs("$dots << END\n", file);
    for (int level = 0; level < s->deck->levels; level++) {
        const structure *body = &s->deck->level[level].problem.structure;
        for (int i = 0, square = 0; i < body->points; i++) {
            square = square_of(s, v, body->position[i], DOT_SQUARES);
            if (square >= 0 && !is_drawn[square])
                write_point(file, s, body->position[i], "\n");
            if (square >= 0)
                is_drawn[square] = true;
        }
    }
    fputs("inf inf\nEND\n", file);
}

static void write_arrows(FILE *file, const scene *s, const view *v)
{
    const vec *mode = s->finding->mode;
    const vec *longest[ARROW_SQUARES * ARROW_SQUARES] = {NULL};
    for (int i = 0; i < s->body->points; i++) {
        const int square = square_of(s, v, s->body->position[i], ARROW_SQUARES);
        if (square >= 0 &&
            vec_length(mode[i]) > (longest[square] ? vec_length(*longest[square]) : LEAST_ARROW))
            longest[square] = &mode[i];
    }
    fputs("$arrows << END\n", file);
    for (size_t square = 0; square < COUNT_OF(longest); square++)
        if (longest[square]) {
            write_point(file, s, s->body->position[longest[square] - mode], " ");
            write_point(file, s, vec_scale(v->longest, *longest[square]), "\n");
        }
    fputs("inf inf inf inf\nEND\n", file);
}

static void write_element(FILE *file, const scene *s, const element *e)
{
    for (int j = 0; j < force_laws[e->kind].nodes; j++)
        write_point(file, s, s->body->position[e->node[j]], "\n");
    fputc('\n', file);
}

/* `links` is the most elements to draw. */
static void write_elements(FILE *file, const scene *s, const view *v, int links)
{
    fputs("$links << END\n", file);
    for (const element *e = s->body->elements;
         links > 0 && e < s->body->elements + s->body->element_count; e++)
        if (force_laws[e->kind].nodes > 1 &&
            square_of(s, v, s->body->position[e->node[0]], 1) >= 0) {
            write_element(file, s, e);
            links--;
        }
    fputs("inf inf\nEND\n$limiting << END\n", file);
    if (s->finding->blame.element && s->finding->limited_by <= LIMIT_SLIP)
        write_element(file, s, s->finding->blame.element);
    fputs("inf inf\nEND\n$mark << END\n", file);
    write_point(file, s, s->mark, "\nEND\n");
}

static void write_view(FILE *file, const scene *s, const view *v, bool is_close)
{
    write_dots(file, s, v);
    write_arrows(file, s, v);
    write_elements(file, s, v, is_close ? MOST_LINKS : 0);
    for (int i = 0; i < 2; i++)
        fprintf(file, "set %crange [%.12g:%.12g]\nset %clabel '%c'\n", "xy"[i],
                v -> centre.at[s->axis[i]] - v->reach, v->centre.at[s->axis[i]] + v->reach, "xy"[i],
                "xyz"[s->axis[i]]);
    fputs("set title ", file);
    const bool is_elastic = s->finding->limited_by <= LIMIT_SLIP;
    plot_quote(file, is_close     ? s->place
                     : is_elastic ? "the mode that grows first"
                                  : "the elastic mode, which is not the limit");
    fprintf(file,
            "\nplot $links with lines linecolor '#b0b0b0', $dots with points pointtype 7 pointsize "
            "%g linecolor '#808080', "
            "$arrows with vectors head size screen 0.006,20 filled linecolor '#0072b2', "
            "$limiting with linespoints pointtype 7 pointsize 0.7 linewidth 3 linecolor '#d55e00', "
            "$mark with points pointtype 6 pointsize 3 linewidth 2 linecolor '#d55e00'\n",
            is_close ? 0.5 : 0.25);
}

static view whole_view(const scene *s)
{
    vec low = s->mark;
    vec high = s->mark;
    for (int level = 0; level < s->deck->levels; level++) {
        vec own[2];
        structure_bounds(&s->deck->level[level].problem.structure, &own[0], &own[1]);
        for (int axis = 0; axis < MAX_DIM; axis++) {
            low.at[axis] = fmin(low.at[axis], own[0].at[axis]);
            high.at[axis] = fmax(high.at[axis], own[1].at[axis]);
        }
    }
    const double reach =
        0.6 * largest_entry(vec_sub(high, low).at, MAX_DIM) + s->finding->limit.box.width[0];
    return (view){vec_scale(0.5, vec_add(low, high)), reach, reach / 7};
}

static void write_scene(FILE *file, const void *context)
{
    const scene *s = context;
    const double h = s->finding->limit.box.width[0];
    const view whole = whole_view(s);
    fputs("unset key\nset size ratio -1\nset multiplot layout 1,2 title ", file);
    plot_quote(file, s->title);
    fputc('\n', file);
    write_view(file, s, &whole, false);
    write_view(file, s, &(view){s->mark, CLOSE_CELLS * h, 1.5 * h}, true);
    fputs("unset multiplot\n", file);
}

/* In 3D we look along the axis that hides the least: of the mode, and of the structure's extent. */
static void choose_axes(scene *s)
{
    vec low;
    vec high;
    vec energy = {{0}};
    structure_bounds(s->body, &low, &high);
    for (int i = 0; i < s->body->points; i++)
        energy = vec_add(energy, vec_times(s->finding->mode[i], s->finding->mode[i]));
    const vec extent = vec_sub(high, low);
    const vec hidden = vec_step(vec_scale(vec_length(extent), energy), vec_length(energy), extent);
    int along = 2;
    for (int axis = 0; axis < 2 && s->body->dim == 3; axis++)
        along = hidden.at[axis] < hidden.at[along] ? axis : along;
    s->axis[0] = along == 0 ? 1 : 0;
    s->axis[1] = along == 2 ? 1 : 2;
}

ibstab_status mode_plot(const char *path, deck *d, const finding *f, ibstab_error *error)
{
    const finding_cause cause = columns_cause(d, f);
    scene s = {.deck = d, .finding = f, .body = &d->level[f->level].problem.structure};
    s.mark = cause.has_position ? cause.position : s.body->position[f->blame.point];
    s.title = pool_format(&d->memory, "%s: critical step %s", d->input,
                          decimal_figure(f->critical, 3).text);
    s.place = cause.where.path
                  ? pool_format(&d->memory, "the %s at %s:%d", cause.what,
                                names_without_folder(cause.where.path), cause.where.line)
                  : "";
    if (d->memory.failed)
        return NO_MEMORY(error);
    choose_axes(&s);
    return plot_draw(path, WIDTH, HEIGHT, write_scene, &s, error);
}
