if not lilv_dep.found()
  subdir_done()
endif

executable(
  'bench',
  'algorithms.c',
  'eq.c',
  'long.c',
  'main.c',
  'measure.c',
  'peak.c',
  'peers.c',
  'plot.c',
  'plugins.c',
  'swaps.c',
  'trees.c',
  dependencies: [algorithms_dep, filters_dep, host_dep],
)
