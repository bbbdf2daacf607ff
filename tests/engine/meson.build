rig_dep = declare_dependency(
  link_with: static_library('rig', 'rig.c', dependencies: [support_dep, firtree_dep]),
  dependencies: [support_dep, firtree_dep],
)

engine_tests = {
  'trees': [],
  'properties': [],
}
foreach name, needs : engine_tests
  test(
    name,
    executable(name, name + '.c', dependencies: [rig_dep, needs]),
    suite: 'engine',
    timeout: 300,
  )
endforeach
