is_static = get_option('default_library') == 'static'
suffixes = {'windows': 'dll.a', 'darwin': 'dylib'}
suffix = is_static ? 'a' : suffixes.get(host_machine.system(), 'so')
needs = (libm.found() ? ['m'] : []) + (have_orc ? ['orc-0.4', '-pthread'] : [])

foreach name : ['bilateralo1-config.cmake', 'bilateralo1-config-version.cmake']
  configure_file(input: name + '.in', output: name, format: 'cmake@',
    configuration: {
      'version': meson.project_version(),
      'libdir': get_option('prefix') / get_option('libdir'),
      'includedir': get_option('prefix') / get_option('includedir'),
      'library': 'libbilateralo1.' + suffix,
      'needs': is_static ? ';'.join(needs) : '',
    }, install_dir: get_option('libdir') / 'cmake/bilateralo1')
endforeach
