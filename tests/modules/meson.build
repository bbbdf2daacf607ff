test(
  'modules',
  executable('modules', 'modules.c', dependencies: [modules_dep, support_dep]),
  suite: 'modules',
  timeout: 300,
)
