/* The report on an IB2d or IBAMR deck, or on bare files, as ibstab-predict gives it. See ibstab(3).
 */
#ifndef IBSTAB_DECK_H
#define IBSTAB_DECK_H

#include <ibstab/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ibstab_deck ibstab_deck;

/* `path` is an input file, its folder or a .vertex file. Nothing is read yet. */
IBSTAB_API ibstab_status ibstab_deck_create(const char *path, ibstab_deck **created,
                                            ibstab_error *error);
IBSTAB_API void ibstab_deck_destroy(ibstab_deck *handle);

/* Options go by the names of their columns, such as "dt", "mesh_width" or "kernel". */
IBSTAB_API ibstab_status ibstab_deck_set_number(ibstab_deck *handle, const char *option,
                                                double number, ibstab_error *error);
IBSTAB_API ibstab_status ibstab_deck_set_text(ibstab_deck *handle, const char *option,
                                              const char *text, ibstab_error *error);

/* Reads the files, and makes the report. It runs none of the deck's code. */
IBSTAB_API ibstab_status ibstab_deck_judge(ibstab_deck *handle, ibstab_error *error);

/* The name of each column, from 0 on; NULL after the last. */
IBSTAB_API const char *ibstab_deck_column(int index);

/* A column of the latest report is a number or a text. The other one, or both if the column does
   not apply, is NaN or NULL. Either pointer may be NULL. A text lasts until the next report. */
IBSTAB_API ibstab_status ibstab_deck_get(const ibstab_deck *handle, const char *column,
                                         double *number, const char **text, ibstab_error *error);

#ifdef __cplusplus
}
#endif

#endif
