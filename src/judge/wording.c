#include "judge/wording.h"

#include <stdarg.h>
#include <stdio.h>

const char *wording_format(deck *d, const char *format, ...)
{
    char text[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *kept = pool_format(&d->memory, "%s", text);
    return kept ? kept : "";
}

const char *wording_place(deck *d, place where)
{
    const char *path = deck_short_path(d, where.path);
    return where.line > 0 ? wording_format(d, "%s:%d", path, where.line) : path;
}

const char *wording_position(deck *d, vec position)
{
    const grid *g = &deck_finest(d)->grid;
    const double unit = pow(10, floor(log10(grid_least_width(g) / 3)));
    for (int axis = 0; axis < g->dim; axis++)
        position.at[axis] = unit * round(position.at[axis] / unit) + 0.0; /* -0 + 0 is 0 */
    return wording_format(d, "%s", vec_describe(position, g->dim).text);
}

kind_words wording_kind(element_kind kind)
{
    static const kind_words words[ELEMENT_KINDS] = {
        [ELEMENT_SPRING] = {"springs", "the springs' stiffness", true},
        [ELEMENT_DAMPED_SPRING] = {"damped springs", "the damped springs' stiffness", true},
        [ELEMENT_TARGET] = {"target points", "the targets' stiffness", true},
        [ELEMENT_BEAM] = {"beams", "the beams' stiffness", true},
        [ELEMENT_TORSIONAL_BEAM] = {"torsional beams", "the torsional beams' stiffness", true},
        [ELEMENT_MASS] = {"masses' tethers", "the stiffness of the masses' tethers", true},
        [ELEMENT_SHEAR] = {"shear term", "the shear modulus", false},
        [ELEMENT_BULK] = {"bulk term", "the bulk modulus", false},
        [ELEMENT_BODY] = {"body tether", "the body tether's stiffness", false},
        [ELEMENT_SURFACE] = {"surface tether", "the surface tether's stiffness", false},
        [ELEMENT_MATRIX] = {"stiffness matrix", "the stiffness matrix", false},
    };
    return words[kind];
}
