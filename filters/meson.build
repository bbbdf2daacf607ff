sndfile_dep = dependency('sndfile')
soxr_dep = dependency('soxr')
yaml_dep = dependency('yaml-0.1', required: get_option('yaml'))
zip_dep = dependency('libzip', required: get_option('zip'))
sofa_dep = dependency('libmysofa', required: get_option('sofa'))

filters_sources = files(
  'blob.c',
  'file_list.c',
  'links.c',
  'load.c',
  'named_files.c',
  'prepare.c',
  'preset.c',
  'report.c',
  'response.c',
  'speakers.c',
  'taps.c',
  'watch.c',
)
filters_sources += preset_table
subdir('text')
subdir('audio')
subdir('formats')
subdir('design')
subdir('shape')

loading_needs = [sndfile_dep, soxr_dep, yaml_dep, zip_dep, sofa_dep, m_dep, thread_dep]
filters_library = static_library(
  'filters',
  filters_sources,
  c_args: [
    '-DHAVE_YAML=@0@'.format(yaml_dep.found().to_int()),
    '-DHAVE_ZIP=@0@'.format(zip_dep.found().to_int()),
    '-DHAVE_SOFA=@0@'.format(sofa_dep.found().to_int()),
  ],
  include_directories: root_include,
  dependencies: [firtree_dep.partial_dependency(includes: true, compile_args: true), loading_needs],
  gnu_symbol_visibility: 'hidden',
)
filters_dep = declare_dependency(
  link_with: filters_library,
  include_directories: root_include,
  dependencies: [firtree_dep, loading_needs],
)
