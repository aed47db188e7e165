support = declare_dependency(
  link_with: static_library('support', 'support/oracle.c', 'support/scratch.c', 'support/shapes.c',
                            c_args: '-D_GNU_SOURCE', dependencies: internals,
                            build_by_default: false),
  compile_args: '-D_GNU_SOURCE',
  include_directories: '.',
  dependencies: internals,
)

# localedef complains of the categories that this locale leaves out, and builds it all the same.
# Only the tests that use it set LOCPATH, with which glibc leaks when libnetcdf or libsilo loads.
comma_locale = custom_target(input: 'support/comma.locale', output: 'comma.log', capture: true,
  command: ['sh', '-c', 'localedef -c -i "$0" "$1/comma" 2>&1 || true', '@INPUT@', '@OUTDIR@'])

test_environment = {
  'ASAN_OPTIONS': 'abort_on_error=1',
  'UBSAN_OPTIONS': 'halt_on_error=1:abort_on_error=1:print_stacktrace=1',
  'OMP_NUM_THREADS': '1',
  'IBSTAB_PROGRAMS': meson.project_build_root(),
  'IBSTAB_SANITIZE': get_option('b_sanitize'),
  'PYTHONDONTWRITEBYTECODE': '1',
}

# 77 is meson's status for a skipped test. CI sets the variable, and may skip nothing.
skip = find_program('sh')
skip_unless_ci = ['-c', 'test -z "$IBSTAB_TEST_ALL" && exit 77']

criterion = dependency('criterion', required: false)
if criterion.found()
  subdir('unit')
else
  test('unit suites, which need Criterion', skip, args: skip_unless_ci)
endif
subdir('cli')
subdir('host')

extras = []
subdir('bench')
subdir('fuzz')
alias_target('extras', extras)
