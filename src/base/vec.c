#include "base/vec.h"

#include <stdio.h>

vec_label vec_describe(vec a, int dim)
{
    vec_label label;
    if (dim == 3)
        snprintf(label.text, sizeof label.text, "(%.6g, %.6g, %.6g)", a.at[0], a.at[1], a.at[2]);
    else
        snprintf(label.text, sizeof label.text, "(%.6g, %.6g)", a.at[0], a.at[1]);
    return label;
}
