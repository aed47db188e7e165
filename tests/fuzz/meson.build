foreach name : ['deck', 'options']
  # As a library everywhere, so that the compiler and the linter always see the code.
  target = static_library('fuzz-' + name, name + '.c', dependencies: support,
                          build_by_default: false)
  extras += target
  if get_option('fuzzers')
    executable('fuzz-' + name, link_whole: target, dependencies: support,
               link_args: '-fsanitize=fuzzer')
  endif
endforeach
