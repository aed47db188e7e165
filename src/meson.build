headers = include_directories('.', '../include')

# Each folder uses only those listed before it.
core = static_library('ibstab-core',
  files(
    'base/decimal.c', 'base/error.c', 'base/fft.c', 'base/memory.c', 'base/names.c',
    'base/vec.c', 'base/version.c',
    'kernel/kernel.c', 'kernel/transform.c',
    'sheet/sheet.c',
    'planar/across.c', 'planar/alias.c', 'planar/along.c', 'planar/map.c', 'planar/mode.c',
    'planar/peak.c', 'planar/planar.c', 'planar/symmetric.c', 'planar/worst.c',
    'grid/advection.c', 'grid/coupling.c', 'grid/fourier.c', 'grid/grid.c',
    'grid/ib2d_advection.c', 'grid/slab.c', 'grid/stokes.c',
    'structure/flat.c', 'structure/forces.c', 'structure/laws.c', 'structure/problem.c',
    'structure/repulsion.c', 'structure/slip.c', 'structure/structure.c',
    'spectrum/advective.c', 'spectrum/arnoldi.c', 'spectrum/blame.c', 'spectrum/coupled.c',
    'spectrum/crop.c', 'spectrum/flutter.c', 'spectrum/lanczos.c', 'spectrum/mobility.c',
    'spectrum/spectrum.c', 'spectrum/stale_force.c', 'spectrum/top_mode.c',
    'solver/bisect.c', 'solver/forcing.c', 'solver/measure.c', 'solver/oscillation.c',
    'solver/solver.c', 'solver/state.c', 'solver/trial.c',
    'deck/deck.c', 'deck/locate.c', 'deck/matrix.c', 'deck/notes.c', 'deck/positions.c',
    'deck/rows.c', 'deck/text.c',
    'deck/ib2d/arithmetic.c', 'deck/ib2d/files.c', 'deck/ib2d/ib2d.c', 'deck/ib2d/input.c',
    'deck/ib2d/media.c', 'deck/ib2d/version.c',
    'deck/ibamr/bare.c', 'deck/ibamr/bodies.c', 'deck/ibamr/database.c', 'deck/ibamr/datum.c',
    'deck/ibamr/domain.c', 'deck/ibamr/expression.c', 'deck/ibamr/files.c',
    'deck/ibamr/ibamr.c', 'deck/ibamr/input.c', 'deck/ibamr/lexer.c', 'deck/ibamr/scheme.c',
    'judge/columns.c', 'judge/doubts.c', 'judge/finding.c', 'judge/limits.c', 'judge/rescale.c',
    'api/elements.c', 'api/sheet.c', 'api/structure.c',
  ),
  include_directories: headers,
  dependencies: libraries,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

# What only the programs need.
programs = static_library('ibstab-programs',
  files(
    'experiment/channels.c', 'experiment/poiseuille.c',
    'cli/console.c', 'cli/deck_options.c', 'cli/escape.c', 'cli/help.c', 'cli/interrupt.c',
    'cli/option.c', 'cli/output.c', 'cli/parse.c', 'cli/pictures.c', 'cli/program.c',
    'cli/settings.c', 'cli/sheet_options.c', 'cli/values.c', 'cli/whole_file.c',
    'cli/predict/commands.c', 'cli/predict/deck.c', 'cli/predict/deck_report.c',
    'cli/predict/functions.c', 'cli/predict/sheet.c', 'cli/predict/tables.c',
    'cli/predict/verdict.c',
    'cli/solve/bisect.c', 'cli/solve/channels.c', 'cli/solve/commands.c',
    'cli/solve/poiseuille.c', 'cli/solve/run.c', 'cli/solve/subject.c',
  ),
  include_directories: headers,
  dependencies: libraries,
  build_by_default: false,
)

internals = declare_dependency(link_with: [programs, core], include_directories: headers,
                               dependencies: libraries)
