lilv_dep = dependency('lilv-0', required: get_option('tests'))
if not lilv_dep.found()
  subdir_done()
endif

# The lilv host. It loads the built bundle, so a test that uses it depends on `bundle`.
host_needs = [lilv_dep, plugin_shared_dep, support_dep, sndfile_dep]
host_args = ['-DFIRTREE_BUNDLE="@0@"'.format(bundle_path)]
host_dep = declare_dependency(
  link_with: static_library(
    'host',
    'carla_store.c',
    'host.c',
    'host_features.c',
    'host_state.c',
    'host_worker.c',
    'watcher.c',
    c_args: host_args,
    dependencies: host_needs,
  ),
  compile_args: host_args,
  dependencies: host_needs,
)

demo = executable('demo', 'demo.c', dependencies: [host_dep, filters_dep])

subdir('live')
subdir('plugin')

test(
  'lv2 presets',
  executable('test_presets', 'presets.c', dependencies: [host_dep, eq_checks_dep]),
  depends: bundle,
  suite: 'eq',
  timeout: 300,
)
subdir('window')
