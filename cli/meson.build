cli_sources = files(
  'arguments.c',
  'audio_speakers.c',
  'audio_type.c',
  'audio_writer.c',
  'command_table.c',
  'convert/convert.c',
  'filter_options.c',
  'help.c',
  'info/info.c',
  'json.c',
  'message.c',
  'options.c',
  'output_file.c',
  'plan/bits.c',
  'plan/dot.c',
  'plan/drawing.c',
  'plan/engine_plan.c',
  'plan/export.c',
  'plan/multirate.c',
  'plan/operations.c',
  'plan/plan.c',
  'plan/study.c',
  'ratio_options.c',
  'render/batch.c',
  'render/exact.c',
  'render/file.c',
  'render/filter_cache.c',
  'render/integer_taps.c',
  'render/loop.c',
  'render/mode.c',
  'render/input.c',
  'render/job.c',
  'render/names.c',
  'render/pipeline.c',
  'render/progress.c',
  'render/render.c',
  'render/stream.c',
  'shared_options.c',
)
cli_needs = [algorithms_dep, filters_dep, thread_dep]
cli_args = []
if draw_built
  cli_needs += draw_dep
  cli_args += '-DFIRTREE_PLOTS'
endif

subdir('live')
subdir('latency')

cli_dep = declare_dependency(
  link_with: static_library('cli', cli_sources, c_args: cli_args, dependencies: cli_needs),
  compile_args: cli_args,
  dependencies: cli_needs,
)
firtree_exe = executable('firtree', 'main.c', dependencies: cli_dep, install: true)

if meson.can_run_host_binaries() and get_option('b_sanitize') == 'none'
  subdir('manual')
endif
