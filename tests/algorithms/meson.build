foreach name : ['counts', 'cyclic', 'integers', 'quantise', 'transforms']
  test(
    name,
    executable(name, name + '.c', dependencies: [algorithms_dep, failing_alloc_dep, support_dep]),
    suite: 'algorithms',
    timeout: 300,
  )
endforeach
