
executable('eq', 'eq.c', dependencies: filters_dep)
