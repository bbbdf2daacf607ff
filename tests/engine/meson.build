rig_dep = declare_dependency(
  link_with: static_library('rig', 'rig.c', dependencies: [support_dep, firtree_dep]),
  dependencies: [support_dep, firtree_dep],
)

engine_tests = {
  'trees': [],
  'properties': [],
  'calls': [],
  'swaps': [],
  'sweeps': [],
  'plans': [],
  'faults': failing_alloc_dep,
  'realtime': realtime_dep,
  'race': [],
}
foreach name, needs : engine_tests
  test(
    name,
    executable(name, name + '.c', dependencies: [rig_dep, needs]),
    suite: 'engine',
    timeout: 300,
  )
endforeach
