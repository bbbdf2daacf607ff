if not window_built
  subdir_done()
endif

view_needs = [draw_dep, plugin_shared_dep]
view_dep = declare_dependency(
  link_with: static_library(
    'view',
    '../equaliser/band.c',
    'analyser.c',
    'analyser_plot.c',
    'band_curves.c',
    'band_handles.c',
    'convolver_panel.c',
    'equaliser_panel.c',
    'file_row.c',
    'folder.c',
    'levels.c',
    'loud_filter.c',
    'meters.c',
    'model.c',
    'overlay/card.c',
    'overlay/chooser.c',
    'overlay/entry.c',
    'overlay/menu.c',
    'overlay/messages.c',
    'overlay/overlay.c',
    'overlay/preset_menu.c',
    'overlay/scroll.c',
    'panels.c',
    'question_row.c',
    'scene.c',
    'values.c',
    'view.c',
    'widgets.c',
    preset_menu_table,
    dependencies: view_needs,
    gnu_symbol_visibility: 'hidden',
  ),
  dependencies: view_needs,
)

window_library = shared_module(
  'firtree-window',
  'drop.c',
  'lv2_ui.c',
  'pane.c',
  name_prefix: '',
  dependencies: [view_dep, x11_dep],
  # Cairo and fontconfig keep caches that would be lost each time a host unloaded them.
  link_args: ['-Wl,-z,nodelete', '-Wl,--exclude-libs,ALL'],
  gnu_symbol_visibility: 'hidden',
  install: true,
  install_dir: bundle_dir,
)
bundle_libraries += window_library
