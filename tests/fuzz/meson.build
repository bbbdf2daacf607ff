# Each target is NAME.c, with its seeds and past findings in seeds/NAME/. In the build that
# scripts/fuzz makes they are fuzzers; in any other they replay their seeds as tests.
fuzz_targets = [
  'audio',
  'blob',
  'columns',
  'convolver',
  'eq',
  'eq_text',
  'jconvolver',
  'minidsp',
  'named_files',
  'raw',
  'raw_guess',
  'text',
]
foreach name, library : {'camilla': yaml_dep, 'sofa': sofa_dep, 'zip': zip_dep}
  fuzz_targets += library.found() ? [name] : []
endforeach

fuzzing = '-fsanitize=fuzzer-no-link' in get_option('c_args')
# Without the engine, whose kernels take minutes to instrument.
readers_dep = declare_dependency(
  link_with: filters_library,
  dependencies: [filters_dep.partial_dependency(includes: true), loading_needs],
)
fuzz_dep = declare_dependency(
  link_with: static_library(
    'fuzz',
    fuzzing ? ['fuzz.c'] : ['fuzz.c', 'replay.c'],
    dependencies: [readers_dep, support_dep],
  ),
  link_args: fuzzing ? ['-fsanitize=fuzzer'] : [],
  dependencies: [readers_dep, support_dep],
)

foreach name : fuzz_targets
  target = executable('fuzz_' + name, name + '.c', dependencies: fuzz_dep)
  if not fuzzing
    test(
      'seeds_' + name,
      target,
      args: meson.current_source_dir() / 'seeds' / name,
      suite: 'filters',
      timeout: 120,
    )
  endif
endforeach
