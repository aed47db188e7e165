/* Elastic laws: the first Piola–Kirchhoff stress P(F), per unit modulus, and its derivative. */
#ifndef FEM_MATERIAL_H
#define FEM_MATERIAL_H

#include "fem/tensor.h"

typedef enum {
    MATERIAL_NEO_HOOKEAN,
    MATERIAL_MODIFIED_NEO_HOOKEAN,
    MATERIAL_ST_VENANT_KIRCHHOFF,
    MATERIALS
} material_kind;

/* `pressure` is the rest pressure over the shear modulus, which only the neo-Hookean law has. */
typedef struct {
    tensor (*stress)(const tensor *f, double pressure);
    tensor (*tangent)(const tensor *f, const tensor *df, double pressure);
    bool needs_positive_volume; /* det F > 0 */
} stress_law;

typedef struct {
    stress_law shear, bulk;
} material;

extern const material materials[MATERIALS];
extern const char *const material_names[MATERIALS + 1]; /* ended by NULL */

#endif
