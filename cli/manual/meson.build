manual_exe = executable('manual', 'completion.c', 'main.c', 'man_page.c', dependencies: cli_dep)

manual_files = []
datadir = get_option('datadir')
foreach kind, place : {
  'man': ['firtree.1', get_option('mandir') / 'man1'],
  'bash': ['firtree', datadir / 'bash-completion/completions'],
  'zsh': ['_firtree', datadir / 'zsh/site-functions'],
  'fish': ['firtree.fish', datadir / 'fish/vendor_completions.d'],
}
  manual_files += custom_target(
    'manual-' + kind,
    output: place[0],
    command: [manual_exe, kind],
    capture: true,
    install: true,
    install_dir: place[1],
  )
endforeach
