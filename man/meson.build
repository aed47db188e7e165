scdoc = find_program('scdoc', native: true, required: false)

if scdoc.found()
  foreach page : ['ibstab-predict.1', 'ibstab-solve.1', 'ibstab.3']
    custom_target(page, input: page + '.scd', output: page, command: scdoc, feed: true, capture: true,
                  install: true, install_dir: get_option('mandir') / 'man' + page.split('.')[1])
  endforeach
else
  warning('scdoc is missing, so no man pages will be installed')
endif
