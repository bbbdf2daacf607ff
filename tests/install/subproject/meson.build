project('user', 'c')
executable('swap', 'swap.c', dependencies: dependency('firtree', fallback: 'firtree'))
