# The accuracy tests against the DLL, with stand-ins for GLib and libpng.
ffmpeg = find_program('ffmpeg', native: true, required: get_option('tests'))
if not ffmpeg.found()
  subdir_done()
endif

photos = []
foreach name : ['astronaut', 'camera', 'coffee', 'screen']
  photos += custom_target(input: '../data' / name + '.png', output: name + '.ppm',
    command: [ffmpeg, '-nostdin', '-loglevel', 'error', '-y', '-i', '@INPUT@',
              '-pix_fmt', 'rgb24', '@OUTPUT@'])
endforeach

foreach name : ['accuracy', 'algorithms', 'guarantee', 'patterns']
  test(name, executable('core-' + name, '../core' / name + '.c', 'glib.c',
    'photo.c', '../support/library.c', '../support/plane.c',
    '../support/reference.c', include_directories: '../support',
    c_args: '-DTEST_DATA="@0@"'.format(meson.current_build_dir()),
    dependencies: bilateralo1_dep), depends: photos, kwargs: test_kwargs)
endforeach
