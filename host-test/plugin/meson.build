lv2_folder_arg = '-DLV2_FOLDER="@0@"'.format(meson.project_build_root() / 'lv2')
plugin_rig_dep = declare_dependency(
  link_with: static_library('plugin_rig', 'rig.c', dependencies: [host_dep, sound_file_dep]),
  compile_args: [
    '-DTEST_SOURCES="@0@"'.format(meson.current_source_dir()),
    lv2_folder_arg,
    '-DDEMO="@0@"'.format(demo.full_path()),
  ],
  dependencies: host_dep,
)

foreach name, suite : {
  'blend': 'plugin',
  'bundle': 'plugin',
  'controls': 'plugin',
  'convolver': 'plugin',
  'equaliser': 'plugin',
  'feed': 'plugin',
  'matrix': 'plugin',
  'places': 'plugin',
  'race': 'plugin',
  'reading': 'plugin',
  'realtime': 'plugin',
  'released': 'plugin',
  'replay': 'plugin',
  'sequences': 'plugin',
  'state': 'plugin',
  'thread': 'plugin',
  'ardour': 'hosts',
  'tools': 'hosts',
}
  test(
    {'race': 'race-plugin', 'sequences': 'race-plugin-sequences'}.get(name, 'plugin-' + name),
    executable(
      'test_' + name,
      'test_' + name + '.c',
      dependencies: [plugin_rig_dep, name == 'realtime' ? realtime_dep : []],
    ),
    suite: suite,
    depends: name == 'tools' ? [bundle, demo] : bundle,
    timeout: 600,
  )
endforeach

test(
  'plugin-memory',
  executable(
    'test_memory',
    'test_memory.c',
    objects: plugin_library.extract_all_objects(recursive: false),
    dependencies: [plugin_rig_dep, filters_dep, failing_alloc_dep],
  ),
  suite: 'plugin',
  timeout: 600,
)

if yaml_dep.found() and zip_dep.found() and sofa_dep.found()
  test(
    'plugin-other-programs',
    executable('test_other_programs', 'test_other_programs.c', dependencies: plugin_rig_dep),
    suite: 'plugin',
    depends: bundle,
    timeout: 600,
  )
endif

if is_variable('live_rig')
  test(
    'plugin-carla',
    executable(
      'test_carla',
      'test_carla.c',
      c_args: lv2_folder_arg,
      link_with: live_rig,
      dependencies: [live_needs, dependency('dl')],
    ),
    suite: 'hosts',
    depends: bundle,
    timeout: 600,
  )
endif
