filters_sources += files(
  'bytes.c',
  'core_audio.c',
  'extent.c',
  'flac.c',
  'header.c',
  'mpeg.c',
  'ogg.c',
  'old_types.c',
  'part.c',
  'source.c',
  'view.c',
)
