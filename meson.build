project(
  'firtree',
  'c',
  version: '0.1.0',
  license: 'ISC',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-DFIRTREE_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla'),
  language: 'c',
)

# Headers are named from the root, as "filters/load.h", so that each import shows its direction.
root_include = include_directories('.')
m_dep = cc.find_library('m', required: false)
thread_dep = dependency('threads')

subdir('modules')
subdir('engine')

if not get_option('engine_only') and not meson.is_subproject()
  subdir('presets')
  subdir('filters')
  subdir('algorithms')
  subdir('draw')
  subdir('plugin')
  subdir('ttl')
  subdir('cli')

  # The manual goes with the files that it links to, laid out as here, so that its links work.
  doc_dir = get_option('datadir') / 'doc/firtree'
  install_subdir('docs', install_dir: doc_dir)
  install_data(
    'README.md',
    'CONTRIBUTING.md',
    'LICENSE',
    'engine/include/firtree/firtree.h',
    'examples/swap.c',
    'scripts/packages.txt',
    install_dir: doc_dir,
    preserve_path: true,
  )
endif

if not meson.is_subproject()
  cmocka_dep = dependency('cmocka', required: get_option('tests'))
  if cmocka_dep.found()
    subdir('tests')
    if not get_option('engine_only')
      subdir('host-test')
      subdir('bench')
    endif
  endif
endif
