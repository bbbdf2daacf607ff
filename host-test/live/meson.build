foreach name, title : {'noise': 'latency analysis', 'callbacks': 'race in live callbacks'}
  test(
    title,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      dependencies: [cli_dep, support_dep, realtime_dep],
    ),
    suite: 'cli',
    timeout: 300,
  )
endforeach

if not jack_dep.found() or not find_program('jackd', required: false).found()
  subdir_done()
endif

live_needs = [jack_dep, sound_file_dep]
live_rig = static_library('rig', 'live.c', 'rig.c', 'server.c', dependencies: live_needs)
live_tests = ['samples', 'reload', 'control', 'latency', 'network']
if portaudio_dep.found()
  live_tests += 'devices'
endif

foreach name : live_tests
  test(
    'live ' + name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      c_args: cli_args,
      link_with: live_rig,
      dependencies: live_needs,
    ),
    env: {'FIRTREE': firtree_exe.full_path()},
    depends: firtree_exe,
    suite: 'hosts',
    # Every PortAudio client has the same name in JACK, and two that start at once can both fail,
    # even on different servers. Of the tests that start one, only `samples` runs beside others.
    is_parallel: name not in ['control', 'latency'],
    timeout: 600,
  )
endforeach

if yaml_dep.found() and zip_dep.found() and sofa_dep.found()
  sofa_seed = meson.project_source_root() / 'tests/fuzz/seeds/sofa/two-directions'
  test(
    'live other programs',
    executable(
      'test_other_programs',
      'test_other_programs.c',
      c_args: [cli_args, '-DSOFA_SEED="@0@"'.format(sofa_seed)],
      link_with: live_rig,
      dependencies: live_needs,
    ),
    env: {'FIRTREE': firtree_exe.full_path()},
    depends: firtree_exe,
    suite: 'hosts',
    timeout: 600,
  )
endif

test(
  'latency sweep',
  find_program('../latency-sweep'),
  args: ['--periods', '16,48', '--budgets', '0,5ms', '--lengths', '64,20000', firtree_exe],
  suite: 'hosts',
  timeout: 600,
)

pw_jack = find_program('pw-jack', required: false)
if pw_jack.found() and find_program('pipewire', required: false).found()
  test(
    'live pipewire',
    pw_jack,
    args: [
      executable(
        'test_pipewire',
        'test_pipewire.c',
        c_args: cli_args,
        link_with: live_rig,
        dependencies: live_needs,
      ),
      meson.current_source_dir() / 'pipewire.conf',
    ],
    # PipeWire's libjack leaks its ports. The tests on jackd look for leaks of ours.
    env: {'FIRTREE': firtree_exe.full_path(), 'LSAN_OPTIONS': 'detect_leaks=0'},
    depends: firtree_exe,
    suite: 'hosts',
    timeout: 600,
  )
endif

if pipewire_dep.found()
  subdir('desktop')
endif
