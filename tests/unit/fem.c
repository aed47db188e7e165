#include "check.h"
#include "fem/body.h"

static tensor random_tensor(random_stream *stream, int dim)
{
    tensor t = {0};
    for (int i = 0; i < dim; i++)
        t.row[i] = random_vec(stream, dim);
    return t;
}

Test(fem, each_tangent_is_the_difference_of_its_stress)
{
    static const double STEP = 1e-6;
    random_stream stream = {1};
    for (int n = 0; n < 20 * MATERIALS; n++) {
        const material *m = &materials[n % MATERIALS];
        const stress_law *law = n % 2 ? &m->shear : &m->bulk;
        const int dim = 2 + random_below(&stream, 2);
        const tensor f = tensor_combine(1, TENSOR_IDENTITY, 0.15, random_tensor(&stream, dim));
        const tensor df = random_tensor(&stream, dim);
        const tensor ahead = tensor_combine(1, f, STEP, df);
        const tensor behind = tensor_combine(1, f, -STEP, df);
        const tensor difference = tensor_combine(0.5 / STEP, law->stress(&ahead, 0.7), -0.5 / STEP,
                                                 law->stress(&behind, 0.7));
        const tensor gap = tensor_combine(1, difference, -1, law->tangent(&f, &df, 0.7));
        WITHIN(sqrt(tensor_dot(gap, gap) / tensor_dot(difference, difference)), 0, 1e-7);
    }
}

/* The lattice has 5 nodes along each axis, and a cube of cells takes 3. */
enum { SIDE = 5, MIDDLE = 2 };

/* A simplex is the corner of its cube, mirrored so that all have the middle node for their origin.
 */
static int lattice_node(const cell_type *type, int cube, int node)
{
    int index = 0;
    const bool swaps = type->is_simplex && (cube ^ cube >> 1 ^ cube >> 2) & 1;
    for (int axis = type->dim - 1; axis >= 0; axis--) {
        const double x = type->node[node].at[swaps && axis < 2 ? 1 - axis : axis];
        const int side = cube >> axis & 1 ? -1 : 1;
        index = SIDE * index + MIDDLE + (int)lround(type->is_simplex ? 2 * side * x : side + x);
    }
    return index;
}

/* Cells around one inner node, which is moved off the centre, under the deformation f. */
static fem_mesh patch_mesh(cell_kind kind, tensor f, pool *memory)
{
    const cell_type *type = &cell_types[kind];
    fem_mesh m = {.dim = type->dim,
                  .nodes = (int)pow(SIDE, type->dim),
                  .cells = 1 << type->dim,
                  .is_deformed = true};
    m.reference = POOL_ARRAY(memory, vec, (size_t)m.nodes);
    m.position = POOL_ARRAY(memory, vec, (size_t)m.nodes);
    m.cell = POOL_ARRAY(memory, mesh_cell, (size_t)m.cells);
    for (int i = 0; i < m.nodes; i++) {
        for (int axis = 0, rest = i; axis < m.dim; axis++, rest /= SIDE)
            m.reference[i].at[axis] =
                0.3 + 0.05 * (rest % SIDE) + (i == m.nodes / 2 ? 0.003 * (axis + 1) : 0);
        m.position[i] = tensor_apply(f, m.reference[i]);
    }
    for (int c = 0; c < m.cells; c++) {
        int *nodes = POOL_ARRAY(memory, int, (size_t)type->nodes);
        for (int n = 0; n < type->nodes; n++)
            nodes[n] = lattice_node(type, c, n);
        m.cell[c] = (mesh_cell){kind, .reference_node = nodes};
    }
    MUST(mesh_finish(&m, memory, error));
    return m;
}

Test(fem, a_uniform_stress_puts_no_load_on_an_inner_node)
{
    random_stream stream = {2};
    for (cell_kind kind = CELL_TRI3; kind < CELL_KINDS; kind++) {
        const int dim = cell_types[kind].dim;
        pool memory = {0};
        const fem_mesh m = patch_mesh(
            kind, tensor_combine(1, TENSOR_IDENTITY, 0.1, random_tensor(&stream, dim)), &memory);
        problem p = dim == 2 ? shape_band(8, 3) : shape_ellipsoid(8, 1, 1);
        structure_release(&p.structure);
        p.structure = structure_empty(dim);
        fem_body *body = fem_create(&p, &memory);
        const fem_transfer transfer = {RULE_GAUSS, .per_axis = 2};
        MUST(fem_add_part(
            body, &m, &(fem_coupling){.interpolation = transfer, .spreading = transfer}, error));
        MUST(fem_add_term(body, &(fem_term){{ELEMENT_SHEAR, .stiffness = 1}, .name = "patch"},
                          error));
        const force_term *term = p.structure.elements[0].term;
        vec *load = POOL_ARRAY(&memory, vec, (size_t)m.nodes);
        term->add_load(term->context, 1, load);
        double largest = 0;
        for (int i = 0; i < m.nodes; i++)
            largest = fmax(largest, vec_length(load[i]));
        WITHIN(vec_length(load[m.nodes / 2]) / largest, 0, 1e-13);
        structure_release(&p.structure);
        pool_release(&memory);
    }
}
