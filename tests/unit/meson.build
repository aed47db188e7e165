foreach name : ['base', 'kernel', 'planar', 'grid', 'structure', 'spectrum', 'solver', 'deck', 'api',
                'allocation', 'boxes', 'estimates', 'callbacks', 'trust', 'fem']
  suite = executable('test-' + name, name + '.c',
    c_args: '-DSEEDS="@0@"'.format(meson.current_source_dir() / '../fuzz/seeds'),
    link_args: name == 'allocation' ? '-Wl,--wrap=calloc,--wrap=realloc' : [],
    dependencies: [support, criterion],
    build_by_default: false,
  )
  test(name, suite, args: '--jobs=1', depends: comma_locale, timeout: 300,
       env: test_environment + {'LOCPATH': meson.current_build_dir() / '..'})
endforeach
