filters_sources += files(
  'audio.c',
  'binary.c',
  'camilla/recognise.c',
  'channels.c',
  'columns.c',
  'convolver/cfg.c',
  'convolver/choice.c',
  'convolver/convolver.c',
  'convolver/matrix.c',
  'eq/builtins.c',
  'eq/chain.c',
  'eq/channel_line.c',
  'eq/coefficients.c',
  'eq/commands.c',
  'eq/condition.c',
  'eq/device.c',
  'eq/eq.c',
  'eq/expression.c',
  'eq/file_line.c',
  'eq/filter_line.c',
  'eq/filter_spec.c',
  'eq/flow.c',
  'eq/layout.c',
  'eq/paths.c',
  'eq/plain_lines.c',
  'eq/recursion.c',
  'eq/room.c',
  'eq/script.c',
  'eq/stray.c',
  'eq/table.c',
  'eq/value.c',
  'extensions.c',
  'heading.c',
  'input.c',
  'jconvolver/arguments.c',
  'jconvolver/config.c',
  'jconvolver/impulse.c',
  'locate.c',
  'minidsp.c',
  'raw.c',
  'read.c',
  'reader.c',
  'shelf.c',
)

if yaml_dep.found()
  filters_sources += files(
    'camilla/biquad.c',
    'camilla/camilla.c',
    'camilla/conv.c',
    'camilla/fields.c',
    'camilla/filter.c',
    'camilla/steps.c',
    'camilla/tree.c',
  )
endif
if zip_dep.found()
  filters_sources += files('convolver/archive.c', 'convolver/zip.c')
endif
if sofa_dep.found()
  filters_sources += files('hdf5.c', 'sofa.c')
endif
