foreach script : ['input.m', 'keyboard.m', 'pause.m']
  configure_file(input: script, output: script, copy: true,
                 install_dir: share / 'ibstab/serve/unattended')
endforeach
