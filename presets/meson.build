# In order of name. The first word of a name is its bank.
preset_files = files(
  'cabinet-bass.txt',
  'cabinet-closed-back.txt',
  'cabinet-open-back.txt',
  'crossfeed-light.txt',
  'crossfeed-medium.txt',
  'crossfeed-strong.txt',
  'crossover-high-2000.txt',
  'crossover-high-80.txt',
  'crossover-low-2000.txt',
  'crossover-low-80.txt',
  'crossover-mid-80-2000.txt',
  'eq-bass-boost.txt',
  'eq-loudness.txt',
  'eq-rumble-filter.txt',
  'eq-speech.txt',
  'eq-telephone.txt',
  'eq-warm.txt',
  'room-cathedral.txt',
  'room-chamber.txt',
  'room-hall.txt',
  'room-small.txt',
)

write_presets = executable(
  'write_presets',
  'write_presets.c',
  '../plugin/control.c',
  '../plugin/convolver/controls.c',
  '../plugin/equaliser/controls.c',
  '../plugin/ports.c',
  include_directories: root_include,
  dependencies: meson.get_compiler('c', native: true).find_library('m', required: false),
  native: true,
)

preset_outputs = {}
foreach part, name : {
  'table': 'preset_table.c',
  'menu': 'preset_menu_table.c',
  'index': 'index.ttl',
  'turtle': 'presets.ttl',
}
  preset_outputs += {
    part: custom_target(
      input: preset_files,
      output: name,
      command: [write_presets, part, '@INPUT@'],
      capture: true,
    ),
  }
endforeach

preset_table = preset_outputs['table']
preset_menu_table = preset_outputs['menu']
bundle_preset_index = preset_outputs['index']
bundle_presets = preset_outputs['turtle']
