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

if is_variable('live_rig')
  test(
    'window_jalv',
    executable(
      'window_jalv',
      'jalv.c',
      'desktop.c',
      c_args: '-DJALV_FAULTS="@0@"'.format(meson.current_source_dir() / 'jalv-faults.txt'),
      link_with: live_rig,
      dependencies: [desktop_needs, live_needs],
    ),
    env: {'LV2_PATH': meson.project_build_root() / 'lv2'},
    depends: bundle,
    suite: 'hosts',
    timeout: 600,
  )
endif
