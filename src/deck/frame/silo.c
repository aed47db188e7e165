/* IBAMR's Silo frames. libsilo brings HDF5 with it, so it is loaded only when a frame is read. */
#include "deck/frame/frame.h"

#ifndef IBSTAB_SILO_FOLDER

ibstab_status frame_read_silo(frame *f, deck *d, const char *path, ibstab_error *error)
{
    (void)f, (void)d;
    return INVALID(
        error, "%s: this ibstab was built without Silo; install libsilo-dev, and build it again",
        path);
}

#else

#include <dlfcn.h>
#include <pthread.h>
#include <silo.h>
#include <stdio.h>
#include <string.h>

#include "base/names.h"
#include "base/system.h"
#include "deck/text.h"

static pthread_mutex_t silo_lock = PTHREAD_MUTEX_INITIALIZER; /* it keeps global state */

typedef struct {
    void (*show_errors)(int level, DBErrFunc_t handler);
    DBfile *(*open)(const char *name, int type, int mode);
    int (*close)(DBfile *file);
    DBpointmesh *(*get_mesh)(DBfile *file, const char *name);
    void (*free_mesh)(DBpointmesh *mesh);
} silo_functions;

static bool load_silo(silo_functions *silo)
{
    dlopen("libstdc++.so.6",
           RTLD_LAZY | RTLD_GLOBAL); /* Debian's libsilo needs it, and does not say so */
    void *library = system_open_library(IBSTAB_SILO_FOLDER, "siloh5");
    library = library ? library : system_open_library(IBSTAB_SILO_FOLDER, "silo");
    return system_find_function(library, "DBShowErrors", &silo->show_errors) &&
           system_find_function(library, "DBOpenReal", &silo->open) &&
           system_find_function(library, "DBClose", &silo->close) &&
           system_find_function(library, "DBGetPointmesh", &silo->get_mesh) &&
           system_find_function(library, "DBFreePointmesh", &silo->free_mesh);
}

static ibstab_status take_cloud(frame *f, const DBpointmesh *mesh, int count, const char *path,
                                const char *name, ibstab_error *error)
{
    if (!mesh || (mesh->datatype != DB_FLOAT && mesh->datatype != DB_DOUBLE))
        return INVALID(error, "%s has no point mesh %s; it is damaged, or not of this deck", path,
                       name);
    if (mesh->nels != count || mesh->ndims != f->dim)
        return INVALID(error, "%s: %s has %d points in %dD, and the deck has %d in %dD", path, name,
                       mesh->nels, mesh->ndims, count, f->dim);
    for (int i = 0; i < count; i++) {
        vec point = {{0}};
        for (int axis = 0; axis < f->dim; axis++) {
            const void *values = mesh->coords[axis];
            point.at[axis] = !values                      ? NAN
                             : mesh->datatype == DB_FLOAT ? ((const float *)values)[i]
                                                          : ((const double *)values)[i];
        }
        if (!vec_is_finite(point))
            return INVALID(error, "%s: point %d of %s is not finite", path, i, name);
        TRY(frame_add(f, point, error));
    }
    f->time = mesh->dtime != 0 ? mesh->dtime : mesh->time;
    return IBSTAB_OK;
}

static ibstab_status read_clouds(frame *f, const deck *d, const char *path, ibstab_error *error)
{
    silo_functions silo;
    if (!load_silo(&silo))
        return INVALID(error, "%s: cannot load libsilo; install libsilo-dev", path);
    silo.show_errors(DB_NONE, NULL);
    DBfile *file = silo.open(path, DB_UNKNOWN, DB_READ);
    if (!file)
        return INVALID(error, "%s is missing, damaged, or not a Silo file", path);
    ibstab_status status = IBSTAB_OK;
    const frame_part *part = d->frame;
    for (int i = 0, cloud = 0; i < d->frame_parts && status == IBSTAB_OK; i++, cloud++) {
        char name[64];
        cloud = i > 0 && part[i - 1].level_number == part[i].level_number ? cloud : 0;
        snprintf(name, sizeof name, "level_%d_cloud_%d/mesh", part[i].level_number, cloud);
        DBpointmesh *mesh = silo.get_mesh(file, name);
        status = take_cloud(f, mesh, part[i].count, path, name, error);
        if (mesh)
            silo.free_mesh(mesh);
    }
    silo.close(file);
    return status;
}

/* A summary only refers to the points, which the first process has written beside it. */
ibstab_status frame_read_silo(frame *f, deck *d, const char *path, ibstab_error *error)
{
    if (!d->frame)
        return INVALID(error, "%s: Silo frames are for IBAMR decks", path);
    const char *slash = strrchr(path, '/');
    if (names_end_with(path, ".summary.silo"))
        path = pool_format(&d->memory, "%.*slag_data.proc_0000.silo",
                           slash ? (int)(slash - path) + 1 : 0, path);
    if (!path)
        return NO_MEMORY(error);
    TRY(text_peek(path, (char[2]){0}, 2, error));
    pthread_mutex_lock(&silo_lock);
    const ibstab_status status = read_clouds(f, d, path, error);
    pthread_mutex_unlock(&silo_lock);
    return status;
}

#endif
