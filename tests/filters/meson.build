loading_dep = declare_dependency(
  link_with: static_library(
    'loading',
    'gain.c',
    'loading.c',
    dependencies: [filters_dep, sound_file_dep],
  ),
  dependencies: [filters_dep, sound_file_dep],
)

# Each is test_NAME.c.
filters_tests = [
  'binary',
  'blob',
  'corpus',
  'jconvolver',
  'limits',
  'memory',
  'resample',
  'route',
  'shape',
  'text',
]
foreach name : filters_tests
  test(
    name,
    executable(
      'test_' + name,
      'test_@0@.c'.format(name),
      dependencies: [loading_dep, name == 'memory' ? failing_alloc_dep : []],
    ),
    env: {'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'sndfile-leaks.txt'},
    suite: 'filters',
    timeout: 300,
  )
endforeach

benchmark(
  'load_time',
  executable('load_time', 'load_time.c', dependencies: loading_dep),
  timeout: 300,
)
