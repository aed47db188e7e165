/* A picture of the cause: the structure with its growing mode, and a close view of the limiting
 * place. */
#ifndef CLI_PREDICT_MODE_PLOT_H
#define CLI_PREDICT_MODE_PLOT_H

#include "judge/finding.h"

ibstab_status mode_plot(const char *path, deck *d, const finding *f, ibstab_error *error);

#endif
