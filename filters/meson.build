sndfile_dep = dependency('sndfile')
soxr_dep = dependency('soxr')

filters_sources = files(
  'blob.c',
  'decode.c',
  'file_list.c',
  'prepare.c',
  'report.c',
  'response.c',
  'taps.c',
  'text.c',
)
subdir('eq')

filters_needs = [firtree_dep, sndfile_dep, soxr_dep, m_dep]
filters_dep = declare_dependency(
  link_with: static_library(
    'filters',
    filters_sources,
    include_directories: root_include,
    dependencies: filters_needs,
    gnu_symbol_visibility: 'hidden',
  ),
  include_directories: root_include,
  dependencies: filters_needs,
)
