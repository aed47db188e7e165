/* With J = det F, δJ = J·(F⁻ᵀ : δF) and δF⁻ᵀ = −F⁻ᵀ·δFᵀ·F⁻ᵀ. */
#include "fem/material.h"

static inline tensor change_of_inverse(tensor inverse, tensor df)
{
    return tensor_scale(-1, tensor_product(tensor_product(inverse, tensor_transpose(df)), inverse));
}

/* P = F − p·F⁻ᵀ */
static tensor neo_hookean_stress(const tensor *f, double pressure)
{
    return tensor_combine(1, *f, -pressure, tensor_inverse_transpose(*f));
}

static tensor neo_hookean_tangent(const tensor *f, const tensor *df, double pressure)
{
    return tensor_combine(1, *df, -pressure, change_of_inverse(tensor_inverse_transpose(*f), *df));
}

/* P = ln J·F⁻ᵀ */
static tensor volumetric_stress(const tensor *f, double pressure)
{
    (void)pressure;
    return tensor_scale(log(tensor_determinant(*f)), tensor_inverse_transpose(*f));
}

static tensor volumetric_tangent(const tensor *f, const tensor *df, double pressure)
{
    (void)pressure;
    const tensor inverse = tensor_inverse_transpose(*f);
    return tensor_combine(tensor_dot(inverse, *df), inverse, log(tensor_determinant(*f)),
                          change_of_inverse(inverse, *df));
}

/* P = J^(−2/3)·(F − ⅓I₁·F⁻ᵀ), with I₁ = F : F */
static tensor modified_stress(const tensor *f, double pressure)
{
    (void)pressure;
    return tensor_scale(1 / cbrt(square(tensor_determinant(*f))),
                        neo_hookean_stress(f, tensor_dot(*f, *f) / 3));
}

static tensor modified_tangent(const tensor *f, const tensor *df, double pressure)
{
    const tensor inverse = tensor_inverse_transpose(*f);
    const tensor bracket = tensor_combine(1, neo_hookean_tangent(f, df, tensor_dot(*f, *f) / 3),
                                          -2 * tensor_dot(*f, *df) / 3, inverse);
    return tensor_combine(1 / cbrt(square(tensor_determinant(*f))), bracket,
                          -2 * tensor_dot(inverse, *df) / 3, modified_stress(f, pressure));
}

/* 2E = FᵀF − I */
static tensor twice_the_strain(const tensor *f)
{
    return tensor_combine(1, tensor_product(tensor_transpose(*f), *f), -1, TENSOR_IDENTITY);
}

/* P = F·2E */
static tensor kirchhoff_shear_stress(const tensor *f, double pressure)
{
    (void)pressure;
    return tensor_product(*f, twice_the_strain(f));
}

static tensor kirchhoff_shear_tangent(const tensor *f, const tensor *df, double pressure)
{
    (void)pressure;
    const tensor half = tensor_product(tensor_transpose(*f), *df);
    const tensor change = tensor_combine(1, half, 1, tensor_transpose(half));
    return tensor_combine(1, tensor_product(*df, twice_the_strain(f)), 1,
                          tensor_product(*f, change));
}

/* P = tr E·F */
static tensor kirchhoff_bulk_stress(const tensor *f, double pressure)
{
    (void)pressure;
    return tensor_scale((tensor_dot(*f, *f) - MAX_DIM) / 2, *f);
}

static tensor kirchhoff_bulk_tangent(const tensor *f, const tensor *df, double pressure)
{
    (void)pressure;
    return tensor_combine(tensor_dot(*f, *df), *f, (tensor_dot(*f, *f) - MAX_DIM) / 2, *df);
}

const material materials[MATERIALS] = {
    [MATERIAL_NEO_HOOKEAN] = {{neo_hookean_stress, neo_hookean_tangent, false},
                              {volumetric_stress, volumetric_tangent, true}},
    [MATERIAL_MODIFIED_NEO_HOOKEAN] = {{modified_stress, modified_tangent, true},
                                       {volumetric_stress, volumetric_tangent, true}},
    [MATERIAL_ST_VENANT_KIRCHHOFF] = {{kirchhoff_shear_stress, kirchhoff_shear_tangent, false},
                                      {kirchhoff_bulk_stress, kirchhoff_bulk_tangent, false}},
};

const char *const material_names[MATERIALS + 1] = {"NEO_HOOKEAN", "MODIFIED_NEO_HOOKEAN",
                                                   "ST_VENANT_KIRCHHOFF", NULL};
