python = find_program('python3')

# The longest starts first, so that the others run beside it.
foreach name : ['options', 'solve', 'ib2d', 'ibamr', 'limits', 'docs', 'tree']
  test('cli-' + name, python, args: ['-m', 'unittest', 'test_' + name], env: test_environment,
       workdir: meson.current_source_dir(), depends: [predict, solve, comma_locale], timeout: 600,
       priority: name == 'docs' ? 1 : 0)
endforeach
