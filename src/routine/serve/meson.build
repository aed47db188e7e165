# The programs look for these here in a build, and in the data folder once installed.
foreach script : ['ibstab_serve.py', 'ibstab_serve.m']
  configure_file(input: script, output: script, copy: true,
                 install_dir: share / 'ibstab/serve')
endforeach
subdir('octave')
subdir('unattended')
