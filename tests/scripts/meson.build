test('includes', find_program('includes'), suite: 'scripts', timeout: 300)
