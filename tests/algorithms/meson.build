foreach name : ['counts', 'cyclic', 'integers', 'modules', 'quantise']
  test(
    name,
    executable(name, name + '.c', dependencies: [algorithms_dep, failing_alloc_dep, support_dep]),
    suite: 'algorithms',
    timeout: 300,
  )
endforeach

foreach name : ['dot_command', 'exact_command', 'loop_command', 'plan_command']
  test(
    name,
    executable(name, name + '.c', dependencies: cli_test_dep),
    env: {'FIRTREE': firtree_exe.full_path()},
    depends: firtree_exe,
    suite: 'algorithms',
    timeout: 300,
  )
endforeach
