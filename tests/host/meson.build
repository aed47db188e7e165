fftw = dependency('fftw3')
fftw_omp = cc.find_library('fftw3_omp', required: false, disabler: true)
test('host-openmp', executable('host-openmp', 'openmp.c', build_by_default: false,
                               dependencies: [fftw_omp, fftw, ibstab_dep, dependency('openmp'),
                                              cc.find_library('m')]))
test('host-unload', executable('host-unload', 'unload.c', build_by_default: false,
                               include_directories: headers,
                               dependencies: [fftw, cc.find_library('dl', required: false)]),
     args: libibstab)
