filters_sources += files(
  'binaural.c',
  'normalise.c',
  'onset.c',
  'resample.c',
  'route.c',
  'shape.c',
  'soxr_pass.c',
  'spectrum.c',
)
