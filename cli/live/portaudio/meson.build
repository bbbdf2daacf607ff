portaudio_dep = dependency('portaudio-2.0', required: get_option('portaudio'))
if portaudio_dep.found()
  cli_sources += files('backend.c', 'devices.c')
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
