if not lilv_dep.found()
  subdir_done()
endif

zita_dep = dependency('', required: false)
if add_languages('cpp', required: false, native: false)
  zita = meson.get_compiler('cpp').find_library(
    'zita-convolver',
    has_headers: 'zita-convolver.h',
    required: false,
  )
  if zita.found()
    zita_dep = declare_dependency(sources: 'zita.cpp', compile_args: '-DHAVE_ZITA', dependencies: zita)
  endif
endif

executable(
  'bench',
  'against.c',
  'algorithms.c',
  'eq.c',
  'library.c',
  'long.c',
  'main.c',
  'measure.c',
  'mix.c',
  'peak.c',
  'peers.c',
  'plot.c',
  'plugins.c',
  'swaps.c',
  'trees.c',
  dependencies: [algorithms_dep, filters_dep, host_dep, dependency('dl'), zita_dep],
)
