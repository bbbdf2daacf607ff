foreach name : ['library', 'bundle', 'manual', 'docs', 'completion', 'subproject', 'features-off']
  test(
    name,
    find_program('check'),
    args: [name, meson.project_build_root()],
    depends: [firtree_exe, firtree_library, bundle, manual_files],
    suite: 'install',
    timeout: 900,
  )
endforeach
