configure_file(input: 'textscan.m', output: 'textscan.m', copy: true,
               install_dir: share / 'ibstab/serve/octave')
