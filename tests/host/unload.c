/* A host that loads the library, asks it, unloads it, and goes on with FFTW. The argument is its
 * path. */
#include <dlfcn.h>
#include <fftw3.h>
#include <ibstab/ibstab.h>
#include <string.h>

#define LOAD(name)                                                                                 \
    __typeof__ (&ibstab_structure_##name)(name) = NULL;                                            \
    memcpy(&(name), &(void *){dlsym(library, "ibstab_structure_" #name)}, sizeof(name))

int main(int argc, char **argv)
{
    void *library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
    if (!library)
        return 1;
    LOAD(create);
    LOAD(add_targets);
    LOAD(solve);
    LOAD(destroy);
    ibstab_structure *s = NULL;
    double dt = 0;
    create(2, 1, (const double[]){0.3, 0.4}, 1, 1, &s, NULL);
    add_targets(s, 1, (const int[]){0}, (const double[]){1}, NULL, NULL);
    solve(s, &dt, NULL, NULL);
    destroy(s);
    dlclose(library);

    fftw_complex data[16];
    fftw_destroy_plan(fftw_plan_dft_1d(16, data, data, FFTW_FORWARD, FFTW_ESTIMATE));
    return !(dt > 0);
}
