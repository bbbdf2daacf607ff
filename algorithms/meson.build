algorithms_needs = [modules_dep, firtree_dep, filters_dep, m_dep, thread_dep]
algorithms_dep = declare_dependency(
  link_with: static_library(
    'algorithms',
    'counts.c',
    'cyclic.c',
    'distributed.c',
    'exact.c',
    'levels.c',
    'multirate.c',
    'ntt.c',
    'polyphase.c',
    'quantise.c',
    'sections.c',
    'simulate.c',
    'subfilters.c',
    'transfer.c',
    'winograd.c',
    # A fused multiply-add would let quantised words differ from one machine to the next.
    c_args: cc.get_supported_arguments('-ffp-contract=off'),
    include_directories: root_include,
    dependencies: algorithms_needs,
  ),
  include_directories: root_include,
  dependencies: algorithms_needs,
)
