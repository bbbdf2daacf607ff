jack_dep = dependency('jack', required: get_option('jack'))
if jack_dep.found()
  cli_sources += files('backend.c', 'ports.c', 'wiring.c')
  cli_needs += jack_dep
  cli_args += '-DFIRTREE_HAVE_JACK'
endif
