build_flags = '-DBUILD_FLAGS="-O@0@ @1@"'.format(get_option('optimization'),
                                                ' '.join(get_option('c_args')))

fftw_threads = cc.find_library('fftw3_threads', required: false)
foreach name, arguments : {
  'planar': [predict],
  'solver': [],
  'large': [],
  'spectrum': [examples / 'ib2d-flag', examples / 'ibamr-sphere'],
}
  program = executable('bench-' + name, name + '.c', 'bench.c', c_args: build_flags,
                       dependencies: [support, fftw_threads], build_by_default: false)
  extras += program
  benchmark(name, program, args: arguments, timeout: 900, verbose: true)
endforeach

foreach name : ['programs', 'elements']
  benchmark(name, python, args: files(name + '.py'), env: test_environment,
            depends: [predict, solve], timeout: 900, verbose: true)
endforeach
