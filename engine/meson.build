engine_include = include_directories('include')
engine_needs = [m_dep, thread_dep]
engine_args = ['-DFIRTREE_API=__attribute__((visibility("default")))']
# ThreadSanitizer does not model fences, and gcc says so. The accesses around ours are atomic.
engine_args += cc.get_supported_arguments('-Wno-tsan')
# Else a short filter's speed varies by a tenth with where the linker puts its loops.
aligned = cc.get_supported_arguments('-falign-functions=64')

kernel_levels = {'c': ['-fno-tree-vectorize']}
if host_machine.cpu_family() == 'x86_64'
  kernel_levels += {'sse2': [], 'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mavx512dq']}
elif host_machine.cpu_family() == 'aarch64'
  kernel_levels += {'neon': []}
endif

# The kernels are unusably slow until their loops are unrolled, so a debug build optimises them too.
kernel_args = get_option('debug') ? ['-g1'] : [] # tracking their variables doubles the build's time
kernel_libraries = []
foreach level, flags : kernel_levels
  kernel_libraries += static_library(
    'kernels-' + level,
    'kernels/table.c',
    c_args: ['-DLEVEL_' + level, flags, kernel_args, aligned],
    include_directories: root_include,
    gnu_symbol_visibility: 'hidden',
    override_options: ['optimization=2'],
  )
endforeach

engine_library = static_library(
  'engine',
  'additions.c',
  'arena.c',
  'control.c',
  'cost.c',
  'cost_head.c',
  'cost_stage.c',
  'cpu.c',
  'head.c',
  'head_taps.c',
  'history.c',
  'lane_tree.c',
  'matrix.c',
  'mix.c',
  'plan.c',
  'plan_head.c',
  'prepare.c',
  'prepared.c',
  'process.c',
  'stage.c',
  'stage_setup.c',
  'stage_steps.c',
  'status.c',
  'strided_tree.c',
  'strides.c',
  'transform.c',
  'twiddles.c',
  c_args: [engine_args, aligned, cc.get_supported_arguments('-fvect-cost-model=cheap')],
  include_directories: [root_include, engine_include],
  link_whole: kernel_libraries,
  dependencies: [engine_needs, modules_dep],
  gnu_symbol_visibility: 'hidden',
)

# The command and the plugins carry the engine inside them, and so does a parent project.
firtree_dep = declare_dependency(
  link_with: engine_library,
  include_directories: engine_include,
  dependencies: engine_needs,
)
meson.override_dependency('firtree', firtree_dep)

if not meson.is_subproject()
  firtree_library = shared_library(
    'firtree',
    link_whole: engine_library,
    dependencies: engine_needs,
    version: meson.project_version(),
    install: true,
  )
  install_headers('include/firtree/firtree.h', subdir: 'firtree')
  import('pkgconfig').generate(
    name: 'firtree',
    filebase: 'firtree',
    description: 'FIR convolution for real-time audio',
    libraries: ['-L${libdir}', '-lfirtree'],
  )
endif
