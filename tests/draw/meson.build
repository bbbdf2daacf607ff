test(
  'response',
  executable('response', 'response.c', dependencies: [filters_dep, support_dep, failing_alloc_dep]),
  suite: 'draw',
  timeout: 300,
)
if not window_built
  subdir_done()
endif

foreach name, more : {'label': [], 'controls': ['rig.c'], 'files': ['rig.c']}
  test(
    'window_' + name,
    executable(name, name + '.c', more, dependencies: [view_dep, support_dep]),
    env: {'LSAN_OPTIONS': cairo_leaks},
    suite: 'draw',
    timeout: 300,
  )
endforeach
