cli_sources += files(
  'budget.c',
  'console.c',
  'crew.c',
  'events.c',
  'loop.c',
  'meter.c',
  'player.c',
  'processor.c',
  'run.c',
  'signals.c',
  'status/json.c',
  'status/levels.c',
  'status/terminal.c',
  'status/text.c',
  'stream.c',
  'wake.c',
)

subdir('jack')
subdir('pipewire')
subdir('portaudio')

configure_file(
  input: 'firtree.service.in',
  output: 'firtree.service',
  configuration: {'BINDIR': get_option('prefix') / get_option('bindir')},
  install_dir: get_option('datadir') / 'systemd' / 'user',
)
