filters_sources += files(
  'audio.c',
  'channels.c',
  'columns.c',
  'heading.c',
  'jconvolver.c',
  'jconvolver_impulse.c',
  'minidsp.c',
  'raw.c',
  'rows.c',
  'words.c',
)
