eq_checks_dep = declare_dependency(
  link_with: static_library(
    'eq_checks',
    'checks.c',
    'model.c',
    dependencies: [filters_dep, support_dep],
  ),
  dependencies: [filters_dep, support_dep],
)

foreach name, needs : {
  'corpus': [],
  'curves': [],
  'design': [],
  'files': failing_alloc_dep,
  'presets': [],
  'syntax': [],
}
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: [eq_checks_dep, needs])
  test('eq ' + name, program, suite: 'eq', timeout: 300)
endforeach
