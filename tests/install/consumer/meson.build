project('consumer', 'c')

test('band', executable('band', 'band.c',
  dependencies: [dependency('ibstab', fallback: 'ibstab'), meson.get_compiler('c').find_library('m')],
))
