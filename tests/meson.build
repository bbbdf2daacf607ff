support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'support/reference.c',
    include_directories: root_include,
    dependencies: m_dep,
  ),
  include_directories: root_include,
  dependencies: [cmocka_dep, m_dep, thread_dep],
)

subdir('engine')
if not get_option('engine_only')
  subdir('filters')
  subdir('eq')
  subdir('algorithms')
  subdir('draw')
  subdir('cli')
endif
