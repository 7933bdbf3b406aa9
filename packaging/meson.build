custom_target(output: 'planarium.1', command: [find_program('manual'), planarium], capture: true,
              install: true, install_dir: get_option('mandir') / 'man1')
install_data('completion.bash', rename: 'planarium', install_dir: get_option('datadir') / 'bash-completion/completions')
