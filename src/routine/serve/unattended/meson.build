foreach script : ['input.m', 'keyboard.m', 'pause.m']
  configure_file(input: script, output: script, copy: true,
                 install_dir: get_option('datadir') / 'ibstab/serve/unattended')
endforeach
