write_turtle = executable(
  'write_turtle',
  'write_turtle.c',
  ports_source,
  include_directories: root_include,
  dependencies: meson.get_compiler('c', native: true).find_library('m', required: false),
  native: true,
)

window_word = bundle_libraries.length() > 1 ? 'window' : 'no-window'
install_data(preset_files, install_dir: bundle_dir)
bundle_data = [
  preset_files,
  custom_target(
    input: bundle_presets,
    output: 'presets.ttl',
    command: ['cp', '@INPUT@', '@OUTPUT@'],
    install: true,
    install_dir: bundle_dir,
  ),
]
foreach part : [
  ['firtree.ttl', 'plugins', []],
  ['manifest.ttl', 'manifest', bundle_preset_index],
]
  bundle_data += custom_target(
    output: part[0],
    command: [write_turtle, part[1], window_word, part[2]],
    capture: true,
    install: true,
    install_dir: bundle_dir,
  )
endforeach

# Meson cannot build into a folder of another name, so the bundle is a copy.
bundle_path = meson.project_build_root() / 'lv2' / 'firtree.lv2'
gather = find_program('gather-bundle')
bundle = custom_target(
  'bundle',
  input: [bundle_libraries, bundle_data],
  output: 'bundle.stamp',
  command: [gather, bundle_path, '@OUTPUT@', '@INPUT@'],
  build_by_default: true,
)
