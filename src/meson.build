headers = include_directories('.', '../include')

# Each folder uses only those listed before it.
core = static_library('ibstab-core',
  files(
    'base/decimal.c', 'base/error.c', 'base/fft.c', 'base/memory.c', 'base/names.c',
    'base/version.c',
    'kernel/kernel.c', 'kernel/transform.c',
    'sheet/sheet.c',
    'planar/across.c', 'planar/alias.c', 'planar/along.c', 'planar/map.c', 'planar/mode.c',
    'planar/peak.c', 'planar/planar.c', 'planar/symmetric.c', 'planar/worst.c',
  ),
  include_directories: headers,
  dependencies: libraries,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

cli = static_library('ibstab-cli',
  files(
    'cli/console.c', 'cli/escape.c', 'cli/help.c', 'cli/interrupt.c', 'cli/option.c',
    'cli/output.c', 'cli/parse.c', 'cli/program.c', 'cli/settings.c', 'cli/sheet_options.c',
    'cli/values.c',
    'cli/predict/commands.c', 'cli/predict/functions.c', 'cli/predict/sheet.c',
    'cli/predict/tables.c', 'cli/predict/verdict.c',
  ),
  include_directories: headers,
  dependencies: libraries,
)

internals = declare_dependency(link_with: [cli, core], include_directories: headers,
                               dependencies: libraries)
