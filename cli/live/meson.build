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
  'status.c',
  'stream.c',
  'terminal.c',
  'watch.c',
)

jack_dep = dependency('jack', required: get_option('jack'))
if jack_dep.found()
  cli_sources += files('jack_ports.c', 'jack_stream.c', 'jack_wiring.c')
  cli_needs += jack_dep
  cli_args += '-DFIRTREE_HAVE_JACK'
endif

portaudio_dep = dependency('portaudio-2.0', required: get_option('portaudio'))
if portaudio_dep.found()
  cli_sources += files('portaudio_devices.c', 'portaudio_stream.c')
  cli_needs += portaudio_dep
  cli_args += '-DFIRTREE_HAVE_PORTAUDIO'
  if cc.has_function(
    'PaAlsa_EnableRealtimeScheduling',
    prefix: '#include <pa_linux_alsa.h>',
    dependencies: portaudio_dep,
  )
    cli_args += '-DFIRTREE_HAVE_PORTAUDIO_ALSA'
  endif
endif

configure_file(
  input: 'firtree.service.in',
  output: 'firtree.service',
  configuration: {'BINDIR': get_option('prefix') / get_option('bindir')},
  install_dir: get_option('datadir') / 'systemd' / 'user',
)
