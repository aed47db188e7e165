configure_file(input: 'textscan.m', output: 'textscan.m', copy: true,
               install_dir: get_option('datadir') / 'ibstab/serve/octave')
