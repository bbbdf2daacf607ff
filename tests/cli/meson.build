cli_test_dep = declare_dependency(
  link_with: static_library('sound', 'sound.c', dependencies: sound_file_dep),
  dependencies: [cli_dep, sound_file_dep],
)

cli_leaks = 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.txt'

# FOLDER/NAME is FOLDER/test_NAME.c.
cli_tests = [
  'audio_writer',
  'usage',
  'convert/convert',
  'info/info',
  'plan/dot',
  'plan/plan',
  'render/batch',
  'render/exact',
  'render/loop',
  'render/multirate',
  'render/render',
  'render/render_faults',
  'render/speakers',
]
foreach path : cli_tests
  name = fs.name(path)
  test(
    name,
    executable('test_' + name, fs.parent(path) / 'test_' + name + '.c', dependencies: cli_test_dep),
    env: {'FIRTREE': firtree_exe.full_path(), 'LSAN_OPTIONS': cli_leaks},
    depends: firtree_exe,
    suite: 'cli',
    timeout: 300,
  )
endforeach
