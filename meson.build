project('ibstab', 'c',
  version: '1.2.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.63',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_XOPEN_SOURCE=700', '-D_DARWIN_C_SOURCE',
  '-DIBSTAB_VERSION="@0@"'.format(meson.project_version()),
  '-DIBSTAB_DATADIR="@0@"'.format(get_option('datadir')),
  '-DIBSTAB_INSTALLED_DATADIR="@0@"'.format(get_option('prefix') / get_option('datadir')),
  cc.get_supported_arguments(
    '-fno-math-errno', '-ffp-contract=off',
    '-Wconversion', '-Wno-sign-conversion', '-Wshadow', '-Wcast-qual',
    '-Wformat=2', '-Wno-format-truncation', '-Wmissing-prototypes', '-Wstrict-prototypes',
    '-Wold-style-definition', '-Wundef', '-Wvla', '-Wwrite-strings', '-Wno-pass-failed',
  ),
  language: 'c',
)

# Only the headers of these are needed here. Each library is loaded when a file first calls for it.
optional_headers = []
foreach name : ['silo', 'muparser', 'netcdf']
  found = dependency(name, required: get_option(name))
  if found.found()
    folder = found.get_variable(pkgconfig: 'libdir', default_value: '')
    add_project_arguments('-DIBSTAB_@0@_FOLDER="@1@"'.format(name.to_upper(), folder), language: 'c')
    optional_headers += found.partial_dependency(compile_args: true, includes: true)
  endif
endforeach

libraries = optional_headers + [
  cc.find_library('m'),
  cc.find_library('dl', required: false),
  dependency('arpack'),
  dependency('fftw3'),
  dependency('fftw3f'),
  dependency('gsl'),
  dependency('iconv'),
  dependency('openmp'),
  dependency('threads'),
]

subdir('src')

# A wheel has the library within its package, and its data folder is the prefix itself.
is_wheel = get_option('wheel')
share = is_wheel ? get_option('datadir') / 'share' : get_option('datadir')
python_for_install = import('python').find_installation(is_wheel ? '' : 'python3', required: is_wheel)
library_place = {'version': meson.project_version()}
if is_wheel
  library_place = {'install_dir': python_for_install.get_install_dir(pure: false) / 'ibstab'}
endif

# It stays loaded after dlclose, since OpenMP's idle threads would not survive their library.
libibstab = shared_library('ibstab', link_whole: core, dependencies: libraries,
                           link_args: cc.get_supported_link_arguments('-Wl,-z,nodelete'),
                           install: true, kwargs: library_place)
ibstab_dep = declare_dependency(link_with: libibstab, include_directories: 'include')
meson.override_dependency('ibstab', ibstab_dep)

if meson.is_subproject()
  subdir_done()
endif

# The programs hold their own copy of the library, so they run wherever they are put.
predict = executable('ibstab-predict', 'src/cli/predict/main.c', dependencies: internals,
                     install: true)
solve = executable('ibstab-solve', 'src/cli/solve/main.c', dependencies: internals, install: true)
foreach program : [predict, solve]
  install_data('completion/ibstab.bash', rename: program.name(),
               install_dir: share / 'bash-completion/completions')
endforeach

examples = meson.current_source_dir() / 'examples'
foreach folder : ['examples', 'matlab']
  install_subdir(folder, install_dir: share / 'ibstab')
endforeach

subdir('src/routine/serve')
subdir('python/ibstab')

if is_wheel
  subdir_done()
endif

# Under a private prefix, programs that link through pkg-config find the library by themselves.
run_path = get_option('prefix') == '/usr' ? [] : ['-Wl,-rpath,${libdir}']
import('pkgconfig').generate(
  name: 'ibstab',
  description: 'The largest stable time step of an immersed boundary simulation',
  libraries: ['-L${libdir}', '-l' + libibstab.name()] + run_path,
)
install_subdir('include/ibstab', install_dir: get_option('includedir'))

subdir('man')
subdir('tests')
