fs = import('fs')

loading_dep = declare_dependency(
  link_with: static_library(
    'loading',
    'gain.c',
    'loading.c',
    dependencies: [filters_dep, sound_file_dep],
  ),
  dependencies: [filters_dep, sound_file_dep],
)
starving_dep = declare_dependency(sources: files('starving.c'), dependencies: failing_alloc_dep)
eq_checks_dep = declare_dependency(
  link_with: static_library(
    'eq_checks',
    'formats/eq/checks.c',
    'formats/eq/model.c',
    dependencies: [filters_dep, support_dep],
  ),
  dependencies: [filters_dep, support_dep],
)
sndfile_leaks = {'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'sndfile-leaks.txt'}

# FOLDER/NAME is FOLDER/test_NAME.c, with what it needs beside loading_dep.
filters_tests = {
  'blob': [],
  'corpus': [],
  'limits': [],
  'memory': starving_dep,
  'response': failing_alloc_dep,
  'audio/source': [],
  'formats/binary': [],
  'formats/convolver': [],
  'formats/evidence': [],
  'formats/jconvolver': [],
  'formats/raw_guess': [],
  'formats/text': [],
  'shape/hesuvi': [],
  'shape/loud': [],
  'shape/resample': [],
  'shape/route': [],
  'shape/shape': [],
}
if yaml_dep.found()
  filters_tests += {
    'formats/camilla/camilla_faults': starving_dep,
    'formats/camilla/camilla_filters': [],
    'formats/camilla/camilla_pipeline': [],
  }
endif
if zip_dep.found()
  filters_tests += {'formats/zip': starving_dep}
endif
if sofa_dep.found()
  filters_tests += {'formats/sofa': starving_dep}
endif
foreach path, needs : filters_tests
  name = fs.name(path)
  source = fs.parent(path) / 'test_' + name + '.c'
  program = executable('test_' + name, source, dependencies: [loading_dep, needs])
  test(name, program, env: sndfile_leaks, suite: 'filters', timeout: 300)
endforeach

# The same, beside eq_checks_dep.
eq_tests = {
  'presets': [],
  'design/design': [],
  'design/prototypes': [],
  'formats/eq/control': [],
  'formats/eq/corpus': [],
  'formats/eq/curves': [],
  'formats/eq/files': failing_alloc_dep,
  'formats/eq/syntax': [],
  'shape/join': [],
}
foreach path, needs : eq_tests
  name = fs.name(path)
  source = fs.parent(path) / 'test_' + name + '.c'
  program = executable('test_eq_' + name, source, dependencies: [eq_checks_dep, needs])
  test('eq ' + name, program, suite: 'eq', timeout: 300)
endforeach

benchmark(
  'load_time',
  executable('load_time', 'load_time.c', dependencies: loading_dep),
  timeout: 300,
)
