project('user', 'c')
executable('swap', 'subprojects/firtree/examples/swap.c', dependencies: dependency('firtree'))
