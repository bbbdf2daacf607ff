filters_sources += files(
  'cells.c',
  'decode.c',
  'rows.c',
  'text.c',
)
