#include "deck/exodus/netcdf_file.h"

#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/system.h"
#include "deck/text.h"

#ifndef IBSTAB_NETCDF_FOLDER
#define IBSTAB_NETCDF_FOLDER NULL
#endif

/* These are fixed by netCDF's interface. */
enum { READ_ONLY = 0, GLOBAL = -1, TYPE_CHAR = 2, NAME_SIZE = 257, MOST_RANK = 1024 };

static struct {
    bool is_loaded;
    int (*open)(const char *path, int mode, int *file);
    int (*close)(int file);
    const char *(*strerror)(int status);
    int (*inq)(int file, int *dimensions, int *variables, int *attributes, int *unlimited);
    int (*inq_dimid)(int file, const char *name, int *dimension);
    int (*inq_dim)(int file, int dimension, char *name, size_t *length);
    int (*inq_varid)(int file, const char *name, int *variable);
    int (*inq_var)(int file, int variable, char *name, int *type, int *rank, int *dimensions,
                   int *attributes);
    int (*inq_type)(int file, int type, char *name, size_t *size);
    int (*inq_attname)(int file, int variable, int attribute, char *name);
    int (*inq_att)(int file, int variable, const char *name, int *type, size_t *length);
    int (*get_att_text)(int file, int variable, const char *name, char *text);
    int (*get_vara_text)(int file, int variable, const size_t *start, const size_t *count,
                         char *values);
    int (*get_vara_int)(int file, int variable, const size_t *start, const size_t *count,
                        int *values);
    int (*get_vara_double)(int file, int variable, const size_t *start, const size_t *count,
                           double *values);
} nc;

static pthread_mutex_t netcdf_lock = PTHREAD_MUTEX_INITIALIZER; /* it keeps global state */

static bool load_netcdf(void)
{
    const char *folder = IBSTAB_NETCDF_FOLDER;
    if (nc.is_loaded || !folder)
        return nc.is_loaded;
    void *library = system_open_library(folder, "netcdf");
#define FIND(name) system_find_function(library, "nc_" #name, &nc.name)
    return nc.is_loaded = FIND(open) && FIND(close) && FIND(strerror) && FIND(inq) &&
                          FIND(inq_dimid) && FIND(inq_dim) && FIND(inq_varid) && FIND(inq_var) &&
                          FIND(inq_type) && FIND(inq_attname) && FIND(inq_att) &&
                          FIND(get_att_text) && FIND(get_vara_text) && FIND(get_vara_int) &&
                          FIND(get_vara_double);
}

static double padded(double bytes)
{
    return 4 * ceil(bytes / 4);
}

static double bytes_of(int file, int type, double count)
{
    size_t size = 0;
    nc.inq_type(file, type, NULL, &size);
    return count * (double)size;
}

static double attribute_bytes(int file, int variable, int attributes)
{
    double bytes = 8;
    for (int i = 0; i < attributes; i++) {
        char name[NAME_SIZE] = "";
        int type = 0;
        size_t length = 0;
        nc.inq_attname(file, variable, i, name);
        nc.inq_att(file, variable, name, &type, &length);
        bytes += 12 + padded((double)strlen(name)) + padded(bytes_of(file, type, (double)length));
    }
    return bytes;
}

/* Its entry in the header, and its values. */
static double variable_bytes(int file, int variable, int offset_bytes, int unlimited)
{
    char name[NAME_SIZE] = "";
    int type = 0;
    int rank = 0;
    int dimension[MOST_RANK] = {0};
    int attributes = 0;
    nc.inq_var(file, variable, NULL, NULL, &rank, NULL, NULL);
    if (rank > MOST_RANK)
        return HUGE_VAL;
    nc.inq_var(file, variable, name, &type, &rank, dimension, &attributes);
    double count = 1;
    for (int i = 0; i < rank; i++) {
        size_t length = 0;
        nc.inq_dim(file, dimension[i], NULL, &length);
        count *= (double)length;
    }
    const double values = bytes_of(file, type, count);
    return 16 + padded((double)strlen(name)) + 4 * rank +
           attribute_bytes(file, variable, attributes) + offset_bytes +
           (rank > 0 && dimension[0] == unlimited ? values : padded(values));
}

/* libnetcdf reads zeros beyond the end of a classic file, so we add up the least that it must hold.
 */
static double classic_bytes(int file, int offset_bytes)
{
    int dimensions = 0;
    int variables = 0;
    int attributes = 0;
    int unlimited = -1;
    nc.inq(file, &dimensions, &variables, &attributes, &unlimited);
    double bytes = 24 + attribute_bytes(file, GLOBAL, attributes);
    for (int i = 0; i < dimensions; i++) {
        char name[NAME_SIZE] = "";
        nc.inq_dim(file, i, name, &(size_t){0});
        bytes += 8 + padded((double)strlen(name));
    }
    for (int i = 0; i < variables; i++)
        bytes += variable_bytes(file, i, offset_bytes, unlimited);
    return bytes;
}

/* The absolute path keeps libnetcdf from taking a name for an address on the network. */
static ibstab_status open_whole(const char *path, const char *start, netcdf_file *file,
                                ibstab_error *error)
{
    char absolute[PATH_MAX];
    struct stat found;
    if (!load_netcdf())
        return INVALID(error, "Exodus files need libnetcdf, which this ibstab lacks; install it "
                              "with its headers, and build ibstab again");
    if (!realpath(path, absolute) || stat(absolute, &found) != 0)
        return INVALID(error, "it cannot be read");
    const int status = nc.open(absolute, READ_ONLY, &file->id);
    if (status != 0)
        return INVALID(error, "it is damaged or truncated (%s)", nc.strerror(status));
    const double needed = *start == 'C' ? classic_bytes(file->id, start[3] == 1 ? 4 : 8) : 0;
    if (needed <= (double)found.st_size)
        return IBSTAB_OK;
    nc.close(file->id);
    return INVALID(error, "it is truncated: it has %.0f of its %.0f bytes", (double)found.st_size,
                   needed);
}

ibstab_status netcdf_open(const char *path, netcdf_file *file, ibstab_error *error)
{
    char start[5] = "";
    TRY(text_peek(path, start, sizeof start, error));
    if (strncmp(start, "CDF", 3) != 0 && strcmp(start, "\211HDF") != 0)
        return INVALID(error, "it is not an Exodus file");
    pthread_mutex_lock(&netcdf_lock);
    const ibstab_status status = open_whole(path, start, file, error);
    if (status != IBSTAB_OK)
        pthread_mutex_unlock(&netcdf_lock);
    return status;
}

void netcdf_close(netcdf_file file)
{
    nc.close(file.id);
    pthread_mutex_unlock(&netcdf_lock);
}

size_t netcdf_length(netcdf_file file, const char *dimension)
{
    int id = 0;
    size_t length = 0;
    return nc.inq_dimid(file.id, dimension, &id) == 0 && nc.inq_dim(file.id, id, NULL, &length) == 0
               ? length
               : 0;
}

bool netcdf_has(netcdf_file file, const char *variable)
{
    return nc.inq_varid(file.id, variable, &(int){0}) == 0;
}

void netcdf_attribute(netcdf_file file, const char *variable, const char *name, char *text,
                      size_t size)
{
    char whole[NAME_SIZE] = "";
    int id = 0;
    int type = 0;
    size_t length = 0;
    if (nc.inq_varid(file.id, variable, &id) == 0 &&
        nc.inq_att(file.id, id, name, &type, &length) == 0 && type == TYPE_CHAR &&
        length < sizeof whole)
        nc.get_att_text(file.id, id, name, whole);
    snprintf(text, size, "%s", whole);
}

static bool has_shape(netcdf_file file, int id, const netcdf_slice *slice)
{
    int rank = 0;
    int dimension[2] = {0};
    size_t length[2] = {0};
    if (nc.inq_var(file.id, id, NULL, NULL, &rank, NULL, NULL) != 0 ||
        rank != (slice->columns ? 2 : 1))
        return false;
    nc.inq_var(file.id, id, NULL, NULL, NULL, dimension, NULL);
    for (int i = 0; i < rank; i++)
        nc.inq_dim(file.id, dimension[i], NULL, &length[i]);
    return length[0] == slice->rows && length[1] == slice->columns;
}

ibstab_status netcdf_read(netcdf_file file, netcdf_slice slice, netcdf_type type, void *values,
                          ibstab_error *error)
{
    int id = 0;
    if (nc.inq_varid(file.id, slice.variable, &id) != 0)
        return INVALID(error, "the variable %s is missing", slice.variable);
    if (!has_shape(file, id, &slice))
        return INVALID(error, "the variable %s has the wrong shape", slice.variable);
    const size_t start[] = {slice.first, 0};
    const size_t count[] = {slice.count, slice.columns};
    const int status = type == NETCDF_CHARS ? nc.get_vara_text(file.id, id, start, count, values)
                       : type == NETCDF_INTS
                           ? nc.get_vara_int(file.id, id, start, count, values)
                           : nc.get_vara_double(file.id, id, start, count, values);
    return status == 0 ? IBSTAB_OK
                       : INVALID(error, "the variable %s is damaged (%s)", slice.variable,
                                 nc.strerror(status));
}
