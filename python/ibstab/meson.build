# The copies make the package importable from the build folder's python/.
python_for_install = import('python').find_installation('python3', required: false)
foreach name : ['__init__.py', '_callbacks.py', '_deck.py', '_library.py', '_sheet.py', '_structure.py', 'py.typed']
  configure_file(input: name, output: name, copy: true)
  if python_for_install.found()
    python_for_install.install_sources(name, subdir: 'ibstab', pure: true)
  endif
endforeach
