support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'support/process.c',
    'support/reference.c',
    'support/scratch.c',
    include_directories: root_include,
    dependencies: m_dep,
  ),
  include_directories: root_include,
  dependencies: [cmocka_dep, m_dep, thread_dep],
)

failing_alloc_args = []
foreach name : 'malloc calloc realloc aligned_alloc posix_memalign strdup strndup free'.split()
  failing_alloc_args += '-Wl,--wrap=' + name
endforeach
failing_alloc_dep = declare_dependency(
  link_whole: static_library(
    'failing_alloc',
    'support/failing_alloc.c',
    include_directories: root_include,
  ),
  link_args: failing_alloc_args,
)

realtime_dep = declare_dependency(
  link_whole: static_library('realtime', 'support/realtime.c', include_directories: root_include),
  link_args: '-rdynamic',
  dependencies: dependency('dl'),
)

# Cairo and fontconfig keep caches until the process ends.
cairo_leaks = 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'draw/leaks.txt'

subdir('modules')
subdir('engine')
if not get_option('engine_only')
  sound_needs = [support_dep, sndfile_dep]
  sound_file_dep = declare_dependency(
    link_with: static_library('sound_file', 'support/sound_file.c', dependencies: sound_needs),
    dependencies: sound_needs,
  )

  subdir('filters')
  subdir('fuzz')
  subdir('draw')
  subdir('plugin/ui')
  subdir('cli')
  subdir('algorithms')
  subdir('scripts')
  if is_variable('manual_files')
    subdir('install')
  endif
endif
