if not window_built
  subdir_done()
endif

foreach name : ['controls', 'convolver', 'displays', 'equaliser', 'files']
  test(
    'window_' + name,
    executable(name, name + '.c', 'rig.c', dependencies: [view_dep, support_dep]),
    env: {'LSAN_OPTIONS': cairo_leaks},
    suite: 'window',
    timeout: 300,
  )
endforeach
