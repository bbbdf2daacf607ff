cli_sources += files('latency.c', 'measure.c', 'noise.c', 'print.c', 'probe.c')
if jack_dep.found()
  cli_sources += files('jack_loop.c')
endif
