# The copies make the package importable from the build folder's python/.
foreach name : ['__init__.py', '_callbacks.py', '_deck.py', '_library.py', '_sheet.py',
                '_structure.py', 'py.typed']
  configure_file(input: name, output: name, copy: true)
  if python_for_install.found()
    python_for_install.install_sources(name, subdir: 'ibstab', pure: not is_wheel)
  endif
endforeach
