# As system headers, since those of SPA draw warnings.
pipewire_dep = dependency(
  'libpipewire-0.3',
  version: '>= 0.3.65',
  required: get_option('pipewire'),
  include_type: 'system',
)
if pipewire_dep.found()
  cli_sources += files(
    'backend.c',
    'choice.c',
    'connection.c',
    'graph.c',
    'history.c',
    'listing.c',
    'output.c',
    'relay.c',
    'sink.c',
    'volume.c',
  )
  cli_needs += pipewire_dep
  cli_args += '-DFIRTREE_HAVE_PIPEWIRE'
endif
