# The designer needs only libm.
eq_design_sources = files(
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
filters_sources += eq_design_sources + files(
  '../preset.c',
  'cells.c',
  'chain.c',
  'channel_line.c',
  'coefficients.c',
  'commands.c',
  'eq.c',
  'filter_line.c',
  'layout.c',
  'mix.c',
  'paths.c',
  'room.c',
  'script.c',
  'table.c',
)
filters_sources += preset_table
