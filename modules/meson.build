modules_dep = declare_dependency(
  link_with: static_library(
    'modules',
    'catalogue.c',
    'graph.c',
    'module.c',
    'nesting.c',
    include_directories: root_include,
    gnu_symbol_visibility: 'hidden',
  ),
  include_directories: root_include,
)
