cairo_dep = dependency('cairo', required: get_option('window'))
x11_dep = dependency('x11', required: get_option('window'))
window_built = cairo_dep.found() and x11_dep.found()
