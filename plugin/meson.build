lv2_dep = dependency('lv2', version: '>= 1.18.0')
ports_source = files('control.c', 'convolver/controls.c', 'equaliser/controls.c', 'ports.c')

# What the plugins, their window and the writer of their Turtle share.
plugin_shared_dep = declare_dependency(
  link_with: static_library(
    'plugin_shared',
    ports_source,
    'atom_messages.c',
    include_directories: root_include,
    dependencies: [lv2_dep, firtree_dep.partial_dependency(includes: true)],
    gnu_symbol_visibility: 'hidden',
  ),
  include_directories: root_include,
  dependencies: [lv2_dep, m_dep, firtree_dep.partial_dependency(includes: true)],
)

# What goes into the bundle. It is also gathered in lv2/firtree.lv2 of the build folder.
lv2_dir = get_option('lv2dir')
bundle_dir = (lv2_dir != '' ? lv2_dir : 'lib' / 'lv2') / 'firtree.lv2'
bundle_libraries = []
subdir('ui')

exports = meson.current_source_dir() / 'exports.map'
plugin_library = shared_library(
  'firtree',
  'atom_ports.c',
  'bounce.c',
  'builder.c',
  'builder_thread.c',
  'cures.c',
  'convolver/convolver.c',
  'convolver/parts.c',
  'convolver/reading.c',
  'equaliser/band.c',
  'equaliser/equaliser.c',
  'feeder.c',
  'handover.c',
  'loading.c',
  'lookout.c',
  'outcome.c',
  'place.c',
  'plugin.c',
  'run.c',
  'scheduling.c',
  'session.c',
  'settings.c',
  'source.c',
  'source_state.c',
  'state.c',
  name_prefix: '',
  dependencies: [plugin_shared_dep, filters_dep, thread_dep],
  gnu_symbol_visibility: 'hidden',
  # Lazy binding would run the dynamic linker on the audio thread. And the plugin stays in memory,
  # since the OpenMP library that comes with soxr is not made to be unloaded.
  link_args: ['-Wl,--version-script=' + exports, '-Wl,-z,now', '-Wl,-z,nodelete'],
  link_depends: exports,
  install: true,
  install_dir: bundle_dir,
)
bundle_libraries += plugin_library
