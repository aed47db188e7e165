#include "deck/ib2d/media.h"

#include "deck/matrix.h"
#include "deck/notes.h"
#include "deck/rows.h"

enum { STENCIL_REACH = 2 };

typedef struct {
    deck *deck;
    slip_table *table;
    bool porous;
    int *row_of;           /* one more than each point's latest row */
    int reach, reach_line; /* the number of rows that a stencil needs, and that stencil's line */
} slip_loader;

/* Python counts a row before the first from the end. */
static ibstab_status take_stencil(slip_loader *l, const row *r, int *stencil, ibstab_error *error)
{
    if (r->at[2] != floor(r->at[2]) || fabs(r->at[2]) > STENCIL_REACH)
        return BAD_ROW(error, r, "the stencil is %g; it must be -2, -1, 0, 1 or 2", r->at[2]);
    *stencil = (int)r->at[2];
    const int centre = l->table->count - *stencil;
    if (centre < STENCIL_REACH && l->deck->index_base == 1)
        return BAD_ROW(error, r, "the stencil %d reaches before the first row", *stencil);
    if (centre + STENCIL_REACH + 1 > l->reach) {
        l->reach = centre + STENCIL_REACH + 1;
        l->reach_line = r->line;
    }
    return IBSTAB_OK;
}

/* Of two rows for one point, the last moves it. */
static ibstab_status add_slip(void *context, const row *r, ibstab_error *error)
{
    slip_loader *l = context;
    element e;
    TRY(row_take_nodes(r, 1, l->deck->index_base, l->deck->part[0].count, &e, error));
    slipping_point slip = {.point = e.node[0], .coefficient = r->at[1]};
    if (l->porous && slip.coefficient < 0)
        return BAD_ROW(error, r, "the permeability is negative, which no step makes stable");
    if (!l->porous && !is_workable(slip.coefficient))
        return BAD_ROW(error, r, "c is %g; it must be positive, from 1e-30 to 1e30", r->at[1]);
    if (l->porous)
        TRY(take_stencil(l, r, &slip.stencil, error));
    if (l->row_of[slip.point])
        l->table->row[l->row_of[slip.point] - 1].coefficient = l->porous ? 0 : HUGE_VAL;
    l->row_of[slip.point] = l->table->count + 1;
    return structure_add_slip(l->table, slip, error);
}

static ibstab_status read_slip(ib2d_input *input, bool porous, ibstab_error *error)
{
    static const row_layout layouts[] = {{"i c", 1, 2, 2, COUNT_ADVISES},
                                         {"i permeability stencil", 1, 3, 3, COUNT_ADVISES}};
    deck *d = input->deck;
    structure *s = &d->level[0].problem.structure;
    const char *path = NULL;
    TRY(ib2d_file_of(input, porous ? "porous_media" : "poroelastic",
                     porous ? ".porous" : ".poroelastic", &path, error));
    if (!path)
        return IBSTAB_OK;
    slip_loader l = {.deck = d,
                     .table = porous ? &s->porous : &s->poroelastic,
                     .porous = porous,
                     .row_of = POOL_ARRAY(&d->memory, int, (size_t)s->points)};
    if (!l.row_of)
        return NO_MEMORY(error);
    TRY(rows_read(d, path, &layouts[porous], &(row_visitor){.visit = add_slip, .context = &l},
                  error));
    if (l.reach > l.table->count)
        return INVALID(error, "%s:%d: this stencil reaches beyond the last row", path,
                       l.reach_line);
    return IBSTAB_OK;
}

/* B = μ × the matrix, whose rows run along y. On another mesh, a cell takes the nearest entry. */
static ibstab_status fill_drag(deck *d, const char *path, const number_matrix *m,
                               ibstab_error *error)
{
    problem *p = &d->level[0].problem;
    const grid *g = &p->grid;
    for (size_t i = 0; i < (size_t)m->rows * (size_t)m->columns; i++)
        if (m->value[i] < 0 || m->value[i] > 1e30)
            return INVALID(error, "%s:%d: the drag %g is not from 0 to 1e30", path,
                           m->line[i / (size_t)m->columns], m->value[i]);
    TRY(grid_admit(g, 1, 0, error));
    double *drag = POOL_ARRAY(&d->memory, double, grid_field_size(g));
    if (!drag)
        return NO_MEMORY(error);
    for (int y = 0; y < g->cells[1]; y++)
        for (int x = 0; x < g->cells[0]; x++) {
            const long entry_y = lround((double)y * m->rows / g->cells[1]) % m->rows;
            const long entry_x = lround((double)x * m->columns / g->cells[0]) % m->columns;
            drag[grid_slab_offset(g, 0, y) + x] = drag[grid_slab_offset(g, 1, y) + x] =
                p->viscosity * m->value[entry_y * m->columns + entry_x];
        }
    p->drag = largest_entry(drag, grid_field_size(g)) > 0 ? drag : NULL;
    return IBSTAB_OK;
}

static ibstab_status read_drag(ib2d_input *input, ibstab_error *error)
{
    deck *d = input->deck;
    const char *path = NULL;
    TRY(ib2d_file_of(input, "brinkman", ".brinkman", &path, error));
    if (!path)
        return IBSTAB_OK;
    double columns = 0;
    double rows = 0;
    number_matrix m;
    TRY(ib2d_number(input, "Nx", &columns, error));
    TRY(ib2d_number(input, "Ny", &rows, error));
    TRY(matrix_read(d, path, (int)columns, &m, error));
    if (m.rows != (int)rows)
        return INVALID(error, "%s:%d: the matrix has %d rows, and Ny is %g", path,
                       m.rows ? m.line[m.rows - 1] : 1, m.rows, rows);
    if (input->version == IB2D_PYTHON)
        deck_warn_lenient(d, path, 0, "Brinkman drag, in Python");
    d->ib2d.drag_file = path;
    d->ib2d.drag_lines = m.line;
    d->ib2d.drag_rows = m.rows;
    return fill_drag(d, path, &m, error);
}

/* The source is k for the model 1, k·(c_inf − c) for 2, and k·c for 3. */
static ibstab_status read_uptake(ib2d_input *input, double model, ibstab_error *error)
{
    deck *d = input->deck;
    double rate = 0;
    TRY(ib2d_number(input, "k_source", &rate, error));
    d->concentration.uptake = fmax(0, model == 2 ? rate : model == 3 ? -rate : 0);
    if (d->concentration.uptake == 0)
        return IBSTAB_OK;
    d->concentration.uptake_where = (place){d->input, ib2d_find(input, "k_source")->line};
    return is_workable(d->concentration.uptake)
               ? IBSTAB_OK
               : ib2d_refuse(input, "k_source", "0, or from 1e-30 to 1e30 in size", error);
}

/* Python, and MATLAB before it had blocks, keep the diffusivity above the concentration's values.
   Only upwinding without a source is split by axis. */
static ibstab_status read_concentration(ib2d_input *input, ibstab_error *error)
{
    deck *d = input->deck;
    deck_concentration *own = &d->concentration;
    const char *path = NULL;
    bool on = false;
    double scheme = 0;
    double source = 0;
    TRY(ib2d_flag(input, "concentration", &on, error));
    if (!on)
        return IBSTAB_OK;
    if (ib2d_find(input, "kDiff")) {
        TRY(ib2d_number(input, "kDiff", &own->diffusivity, error));
        own->where = (place){d->input, ib2d_find(input, "kDiff")->line};
    } else if (input->version == IB2D_PYTHON || !input->has_blocks) {
        TRY(ib2d_file_of(input, "concentration", ".concentration", &path, error));
        TRY(matrix_read_heading(d, path, &own->diffusivity, &own->where.line, error));
        own->where.path = path;
    }
    if (own->diffusivity != 0 && !is_workable(own->diffusivity))
        return INVALID(error, "%s:%d: the diffusivity is %g; it must be 0, or from 1e-30 to 1e30",
                       own->where.path, own->where.line, own->diffusivity);
    TRY(ib2d_number(input, "advection", &scheme, error));
    TRY(ib2d_number(input, "source", &source, error));
    own->is_present = true;
    own->is_split_by_axis = scheme == 0 && source == 0;
    return read_uptake(input, source, error);
}

ibstab_status ib2d_read_media(ib2d_input *input, ibstab_error *error)
{
    TRY(read_slip(input, true, error));
    TRY(read_slip(input, false, error));
    TRY(read_drag(input, error));
    return read_concentration(input, error);
}
