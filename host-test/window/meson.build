if not window_built
  subdir_done()
endif

desktop_needs = [dependency('dl'), x11_dep, cairo_dep, lv2_dep, support_dep]

test(
  'window_embedding',
  executable(
    'embedding',
    'embedding.c',
    'desktop.c',
    c_args: '-DWINDOW_LIBRARY="@0@"'.format(window_library.full_path()),
    dependencies: desktop_needs,
  ),
  env: {'LSAN_OPTIONS': cairo_leaks},
  depends: window_library,
  suite: 'hosts',
  timeout: 300,
)

window_jack_dep = dependency('jack', required: get_option('jack'))
if window_jack_dep.found()
  test(
    'window_jalv',
    executable('window_jalv', 'jalv.c', 'desktop.c', dependencies: [desktop_needs, window_jack_dep]),
    env: {'LV2_PATH': meson.project_build_root() / 'lv2'},
    depends: bundle,
    suite: 'hosts',
    timeout: 300,
  )
endif
