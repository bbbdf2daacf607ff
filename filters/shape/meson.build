filters_sources += files(
  'binaural.c',
  'join.c',
  'loud.c',
  'normalise.c',
  'onset.c',
  'resample.c',
  'route.c',
  'shape.c',
  'soxr_pass.c',
  'spectrum.c',
)
