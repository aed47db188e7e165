/* A netCDF file, classic or HDF5, by way of libnetcdf, which is loaded when it is first needed. */
#ifndef DECK_EXODUS_NETCDF_FILE_H
#define DECK_EXODUS_NETCDF_FILE_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/* Messages leave out the file's name. */
typedef struct {
    int id;
} netcdf_file;

/* Refuses a file that is cut short. Only one file is open at a time, so close it soon, and only if
   this succeeds. */
ibstab_status netcdf_open(const char *path, netcdf_file *file, ibstab_error *error);
void netcdf_close(netcdf_file file);

/* 0 if there is no such dimension. */
size_t netcdf_length(netcdf_file file, const char *dimension);

bool netcdf_has(netcdf_file file, const char *variable);

/* A variable's text attribute, cut to fit; empty if there is none. */
void netcdf_attribute(netcdf_file file, const char *variable, const char *name, char *text,
                      size_t size);

typedef enum { NETCDF_CHARS, NETCDF_INTS, NETCDF_DOUBLES } netcdf_type;

/* Some rows of a variable that has `rows` × `columns` values, or just `rows` if `columns` is 0. */
typedef struct {
    const char *variable;
    size_t rows, columns;
    size_t first, count;
} netcdf_slice;

/* Fails if the variable is missing, or has another shape. */
ibstab_status netcdf_read(netcdf_file file, netcdf_slice slice, netcdf_type type, void *values,
                          ibstab_error *error);

#endif
