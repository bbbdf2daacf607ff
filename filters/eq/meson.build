filters_sources += files(
  'fft.c',
  'minimum_phase.c',
)
