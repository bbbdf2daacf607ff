sndfile_dep = dependency('sndfile')
soxr_dep = dependency('soxr')

filters_sources = files(
  'blob.c',
  'file_list.c',
  'load.c',
  'prepare.c',
  'preset.c',
  'report.c',
  'response.c',
  'taps.c',
)
filters_sources += preset_table
subdir('text')
subdir('formats')
subdir('design')
subdir('shape')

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
