project('consumer', 'c')

test('band', executable('band', 'subprojects/ibstab/examples/band.c',
  dependencies: [dependency('ibstab', fallback: 'ibstab'), meson.get_compiler('c').find_library('m')],
))
