foreach program : ['pipewire', 'wireplumber', 'pipewire-pulse', 'pactl', 'jq']
  if not find_program(program, required: false).found()
    subdir_done()
  endif
endforeach

card = executable('card', 'card.c', dependencies: pipewire_dep)

foreach name : ['outputs', 'sound']
  test(
    'desktop ' + name,
    executable(
      'test_' + name,
      'test_' + name + '.c',
      'desktop.c',
      link_with: live_rig,
      dependencies: live_needs,
    ),
    env: {
      'FIRTREE': firtree_exe.full_path(),
      'CARD': card.full_path(),
      'DESKTOP_CONFIG': meson.current_source_dir() / 'config',
    },
    depends: [firtree_exe, card],
    suite: 'hosts',
    timeout: 900,
  )
endforeach
