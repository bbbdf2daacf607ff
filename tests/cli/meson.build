cli_test_dep = declare_dependency(
  link_with: static_library('sound', 'sound.c', dependencies: sound_file_dep),
  dependencies: [cli_dep, sound_file_dep],
)

# Each is test_NAME.c.
cli_tests = [
  'audio_writer',
  'info',
  'convert',
  'render',
  'render_faults',
  'usage',
]
foreach name : cli_tests
  test(
    name,
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: cli_test_dep),
    env: {'FIRTREE': firtree_exe.full_path(), 'LSAN_OPTIONS': cairo_leaks},
    depends: firtree_exe,
    suite: 'cli',
    timeout: 300,
  )
endforeach
