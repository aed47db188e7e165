support = declare_dependency(
  link_with: static_library('support', 'support/oracle.c', 'support/shapes.c',
                            dependencies: internals, build_by_default: false),
  include_directories: '.',
  dependencies: internals,
)

subdir('bench')
