filters_sources += files(
  'normalise.c',
  'resample.c',
  'route.c',
  'shape.c',
  'soxr_pass.c',
  'spectrum.c',
)
