/* `kernel`, `phi`, `a`, `b` and `C`: the functions that the paper's analysis is made of. */
#include "cli/predict/commands.h"
#include "cli/sheet_options.h"
#include "kernel/transform.h"
#include "planar/alias.h"
#include "planar/map.h"

enum { MAX_MAP_CELLS = 2048 };

static ibstab_status answer_kernel(const settings *s, output *out, ibstab_error *error)
{
    const ibstab_kernel kernel = (ibstab_kernel)settings_int(s, OPT_KERNEL);
    output_number(out, "phi", kernel_value(kernel, settings_real(s, OPT_R)));
    return output_row(out, error);
}

static ibstab_status answer_phi(const settings *s, output *out, ibstab_error *error)
{
    const int cells = settings_int(s, OPT_N);
    const int reach = settings_has(s, OPT_Q) ? 0 : 2 * cells;
    kernel_transform transform;
    transform_prepare(&transform, (ibstab_kernel)settings_int(s, OPT_KERNEL));
    output_number(out, "error", transform.error / cells);
    for (int offset = -reach; offset <= reach; offset++) {
        const double q = settings_real(s, OPT_Q) + offset;
        output_number(out, "q", q);
        output_number(out, "Phi", transform_coefficient(&transform, cells, q));
        TRY(output_row(out, error));
    }
    return IBSTAB_OK;
}

static ibstab_status write_complex(output *out, double complex value, ibstab_error *error)
{
    output_number(out, "re", creal(value));
    output_number(out, "im", cimag(value));
    return output_row(out, error);
}

static ibstab_status write_alias_table(const sheet *flat, double shift, const char *column,
                                       output *out, ibstab_error *error)
{
    const int count = flat->cells * flat->points_per_cell;
    pool memory = {0};
    double complex *table = POOL_ARRAY(&memory, double complex, (size_t)count);
    ibstab_status status = table ? alias_table(flat, shift, table, error) : NO_MEMORY(error);
    for (int m = 0; status == IBSTAB_OK && m < count; m++) {
        output_number(out, column, m);
        status = write_complex(out, table[m], error);
    }
    pool_release(&memory);
    return status;
}

/* `b` has no -P, and is `a` at that option's default of 1. */
static ibstab_status answer_alias(const settings *s, output *out, ibstab_error *error)
{
    const option_id wavenumber = s->command->options[OPT_M] ? OPT_M : OPT_XI;
    const double shift = settings_real(s, OPT_EPSILON);
    sheet flat;
    TRY(sheet_from_settings(s, &flat, error));
    if (settings_has(s, wavenumber))
        return write_complex(out, alias_sum(&flat, settings_int(s, wavenumber), shift), error);
    return write_alias_table(&flat, shift, option_table[wavenumber].column, out, error);
}

static ibstab_status validate_map(const settings *s, ibstab_error *error)
{
    if (settings_int(s, OPT_DIM) == 3 && settings_int(s, OPT_N) > MAX_MAP_CELLS)
        return INVALID(error, "-N: a map has N^2 rows; give at most %d", MAX_MAP_CELLS);
    return sheet_validate_function(s, error);
}

static ibstab_status write_map(const planar_map *map, output *out, ibstab_error *error)
{
    const int cells = map->sheet.cells;
    sheet_output_shift(out, map->sheet.dim, map->sheet.shift);
    for (int xi1 = 0; xi1 < cells; xi1++)
        for (int xi2 = 0; xi2 < (map->sheet.dim == 3 ? cells : 1); xi2++) {
            output_number(out, "xi1", xi1);
            output_number(out, "xi2", xi2);
            output_number(out, "C", planar_map_at(map, (const int[]){xi1, xi2}));
            TRY(output_row(out, error));
        }
    return IBSTAB_OK;
}

static ibstab_status answer_map(const settings *s, output *out, ibstab_error *error)
{
    sheet flat;
    TRY(sheet_from_settings(s, &flat, error));
    pool memory = {0};
    planar_map map;
    ibstab_status status =
        planar_map_prepare(&map, &flat, (sheet_term)s->command->variant, &memory, error);
    if (status == IBSTAB_OK)
        status = write_map(&map, out, error);
    pool_release(&memory);
    return status;
}

const command predict_kernel = {
    .name = "kernel",
    .summary = "the kernel phi(r), sampled",
    .example = "--kernel ib4,ib6 -r 0:0.5:3",
    .options = {WITH(KERNEL), WITH(R)},
    .columns = (const char *const[]){"phi", NULL},
    .validate = sheet_require_plain_kernel,
    .answer = answer_kernel,
};

const command predict_phi = {
    .name = "phi",
    .summary = "the kernel's Fourier coefficients Phi(q)",
    .example = "-N 16 -q -32:32",
    .options = {WITH(N), WITH(KERNEL), WITH(Q)},
    .required = {WITH(N)},
    .columns = (const char *const[]){"Phi", "error", NULL},
    .validate = sheet_validate_function,
    .answer = answer_phi,
};

static const char *const alias_columns[] = {"re", "im", NULL};

#define ALIAS_SUM(...)                                                                             \
    .options = {__VA_ARGS__, WITH(N), WITH(KERNEL), WITH(BAND_LIMITED), WITH(EPSILON)},            \
    .required = {WITH(N)}, .columns = alias_columns, .validate = sheet_validate_function,          \
    .answer = answer_alias

const command predict_a = {
    .name = "a",
    .summary = "the paper's alias sum a(m, shift)",
    .example = "-N 16 -P 2 -m 3 --shift 0.3",
    ALIAS_SUM(WITH(P), WITH(M)),
};

const command predict_b = {
    .name = "b",
    .summary = "the paper's alias sum b(xi, shift)",
    .example = "-N 16 --xi 3 --shift 0.3",
    ALIAS_SUM(WITH(XI)),
};

static const char *const map_columns[] = {SHIFT_COLUMNS, "xi1", "xi2", "C", NULL};

#define MAP_OF(term)                                                                               \
    .example = "-N 16 -P 2", .options = {SHEET_MESH_OPTIONS, WITH(BAND_LIMITED)},                  \
    .required = {WITH(N)}, .columns = map_columns, .variant = (term), .validate = validate_map,    \
    .answer = answer_map

const command predict_c_target = {
    .name = "C target",
    .summary = "a wall's C at every wavenumber",
    MAP_OF(TERM_TETHER),
};

const command predict_c_membrane = {
    .name = "C membrane",
    .summary = "a membrane's C at every wavenumber",
    MAP_OF(TERM_TENSION),
};
