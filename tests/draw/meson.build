if not draw_built
  subdir_done()
endif

test(
  'label',
  executable('label', 'label.c', dependencies: [draw_dep, support_dep]),
  env: {'LSAN_OPTIONS': cairo_leaks},
  suite: 'draw',
  timeout: 300,
)
