# The first Python in PATH may lack numpy where the system's own has it.
python = find_program('python3')
if run_command(python, '-c', 'import numpy', check: false).returncode() != 0
  python = find_program('/usr/bin/python3', 'python3')
endif
has_numpy = run_command(python, '-c', 'import numpy', check: false).returncode() == 0

# A sanitized library loads into Python only behind the sanitizer's own.
package_environment = test_environment + {'PYTHONPATH': meson.project_build_root() / 'python'}
if get_option('b_sanitize').contains('address')
  runtime = run_command(cc.cmd_array(), '-print-file-name=libasan.so', check: true).stdout().strip()
  package_environment += {'LD_PRELOAD': runtime, 'ASAN_OPTIONS': 'detect_leaks=0'}
endif

# The longest start first, so that the others run beside them.
foreach name : ['options', 'solve', 'ib2d', 'verdict', 'rehearse', 'ibamr', 'ibamr_runs', 'remedy',
                'python', 'limits', 'docs', 'tree', 'schemes', 'elements', 'own_ib2d', 'report',
                'matlab']
  if not has_numpy and name in ['python', 'schemes', 'elements', 'own_ib2d', 'docs']
    test('cli-' + name + ', which needs numpy', skip, args: skip_unless_ci)
    continue
  endif
  test('cli-' + name, python, args: ['-m', 'unittest', 'test_' + name],
       env: name == 'python' ? package_environment : test_environment,
       workdir: meson.current_source_dir(), depends: [predict, solve, libibstab, comma_locale],
       timeout: 1200, priority: name in ['docs', 'rehearse'] ? 1 : 0)
endforeach
