# The designer needs only libm.
filters_sources += files(
  'analogue.c',
  'bands.c',
  'cascade.c',
  'curve.c',
  'fft.c',
  'fit.c',
  'minimum_phase.c',
  'section.c',
  'signal.c',
  'target.c',
)
