sndfile_dep = dependency('sndfile')
soxr_dep = dependency('soxr')

filters_sources = files(
  'blob.c',
  'decode.c',
  'extensions.c',
  'file_list.c',
  'input.c',
  'load.c',
  'locate.c',
  'normalise.c',
  'prepare.c',
  'read.c',
  'report.c',
  'resample.c',
  'response.c',
  'route.c',
  'shape.c',
  'spectrum.c',
  'stage.c',
  'taps.c',
  'text.c',
)
subdir('eq')
subdir('formats')

loading_needs = [sndfile_dep, soxr_dep, m_dep, thread_dep]
filters_library = static_library(
  'filters',
  filters_sources,
  include_directories: root_include,
  dependencies: [firtree_dep.partial_dependency(includes: true, compile_args: true), loading_needs],
  gnu_symbol_visibility: 'hidden',
)
filters_dep = declare_dependency(
  link_with: filters_library,
  include_directories: root_include,
  dependencies: [firtree_dep, loading_needs],
)
