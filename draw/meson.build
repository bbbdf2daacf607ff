cairo_dep = dependency('cairo', required: get_option('window'))
fontconfig_dep = dependency('fontconfig', required: get_option('window'))
x11_dep = dependency('x11', required: get_option('window'))
draw_built = cairo_dep.found() and fontconfig_dep.found()
window_built = draw_built and x11_dep.found()

if draw_built
  draw_needs = [cairo_dep, fontconfig_dep, filters_dep]
  draw_dep = declare_dependency(
    link_with: static_library(
      'draw',
      'canvas.c',
      'label.c',
      'plot.c',
      'response_plots.c',
      'sheet.c',
      'units.c',
      dependencies: draw_needs,
      gnu_symbol_visibility: 'hidden',
    ),
    dependencies: draw_needs,
  )
endif
