test_kwargs = {'protocol': 'tap', 'timeout': 900}
# The longest tests start first.
priorities = {'accuracy': 1, 'formats': 1, 'install': 2, 'web': 2,
              'camera': 1}

kernel_cases = []
foreach family : families.keys()
  kernel_cases += 'kernels' / family + '.c'
endforeach
if host_machine.cpu_family() == 'wasm32'
  custom_target(output: 'kernels.wasm', command: wasm_link,
    input: ['kernels/harness.c', 'kernels/pages.c', kernel_cases, core],
    build_by_default: true)
  subdir_done()
endif
test('kernels', executable('compare-kernels', 'kernels/harness.c',
  'kernels/pages.c', kernel_cases,
  dependencies: [core_dep, dependency('threads')]),
  suite: ['kernels', 'quick'], kwargs: test_kwargs)

# The benchmark builds its own copy; this one is for the linters.
static_library('counter', 'benchmarks/counter.c', build_by_default: false)

glib = dependency('glib-2.0', required: get_option('tests'))
png = dependency('libpng', required: get_option('tests'))
if not glib.found() or not png.found()
  subdir_done()
endif

# It is not under test, and would take minutes under a sanitizer.
reference = static_library('reference', 'support/reference.c',
  c_args: ['-O2', '-fno-sanitize=all'], dependencies: [bilateralo1_dep, glib])
data = '-DTEST_DATA="@0@"'.format(meson.current_source_dir() / 'data')
support_dep = declare_dependency(
  link_with: static_library('support',
    'support/library.c', 'support/photo.c', 'support/plane.c',
    'support/watch.c', link_with: reference,
    c_args: data, dependencies: [bilateralo1_dep, glib, png]),
  dependencies: [bilateralo1_dep, glib, libm], include_directories: 'support',
  compile_args: face_args)

# The slow suite is left out under sanitizers.
core_tests = {
  'accuracy': 'slow',
  'algorithms': 'slow',
  'arguments': 'core',
  'artefacts': 'core',
  'budget': 'core',
  'choices': 'core',
  'color': 'core',
  'floors': 'slow',
  'guarantee': 'slow',
  'moments': 'core',
  'papers': 'core',
  'patches': 'core',
  'patterns': 'slow',
  'properties': 'core',
  'samples': 'slow',
  'stage': 'core',
  'traffic': 'slow',
}
foreach name, suite : core_tests
  # Two test functions that the library does not export.
  test(name, executable('core-' + name, 'core' / name + '.c',
    c_args: ['-DPROJECT_VERSION="@0@"'.format(meson.project_version()), data],
    dependencies: [support_dep, name in ['budget', 'papers'] ? core_dep : []]),
    suite: suite == 'core' ? ['core', 'quick'] : suite,
    priority: priorities.get(name, 0), kwargs: test_kwargs)
endforeach

peer = [cc.find_library('XNNPACK', required: false,
          has_headers: ['pthreadpool.h', 'xnnpack.h']),
        cc.find_library('cpuinfo', required: false)]
if have_faces and peer[0].found() and peer[1].found()
  has_binary = cc.has_header_symbol('xnnpack.h', 'xnn_binary_prelu')
  test('networks', executable('core-networks', 'core/networks.c',
    c_args: '-DXNNPACK_HAS_BINARY=@0@'.format(has_binary.to_int()),
    dependencies: [support_dep, core_dep, peer]),
    suite: 'core', kwargs: test_kwargs)
endif

# Replacing malloc does not go together with a sanitizer that does the same.
can_count = get_option('b_sanitize') == 'none'
can_count = can_count and cc.has_function('__libc_malloc')
if can_count
  test('memory', executable('core-memory', 'core/memory.c',
    'support/allocations.c', dependencies: support_dep), suite: 'core',
    kwargs: test_kwargs)
endif

gst_check = dependency('gstreamer-check-1.0', required: get_option('tests'))
if not gst_video.found() or not gst_check.found()
  subdir_done()
endif

element_dep = declare_dependency(
  link_with: static_library('element-support', 'support/video.c',
    dependencies: [support_dep, gst_video, gst_check]),
  dependencies: [support_dep, gst_video, gst_check,
                 dependency('gstreamer-controller-1.0')])
element_env = {
  'PLUGIN_UNDER_TEST': plugin.full_path(),
  'GST_PLUGIN_PATH_1_0': '',
  'GST_PLUGIN_SYSTEM_PATH_1_0':
    dependency('gstreamer-1.0').get_variable('pluginsdir'),
  'GST_REGISTRY_1_0': meson.current_build_dir() / 'registry.bin',
  'TEST_DATA': meson.current_source_dir() / 'data',
  'G_SLICE': 'always-malloc',
}

stand_ins = []
if get_option('b_sanitize') == 'thread'
  stand_ins += 'support/tsan.c'
endif
element_tests = ['basics', 'buffers', 'call', 'denoise', 'effects', 'faces',
                 'formats', 'joint', 'live', 'presets', 'regions', 'skin',
                 'stress', 'timing']
# These use stock elements beyond GStreamer's core, so they are not `quick`.
needs_stock = ['joint', 'live', 'pipelines', 'timing']
# It needs codecs, which the GStreamer of .ci/windows lacks.
if host_machine.system() != 'windows'
  element_tests += 'pipelines'
endif
if gst_analytics.found()
  element_tests += 'analytics'
endif
foreach name : element_tests + (can_count ? ['memory', 'uncached'] : [])
  test('element-' + name, executable('element-' + name, 'element' / name + '.c',
    name == 'memory' ? 'support/allocations.c' : stand_ins,
    dependencies: [element_dep, name == 'analytics' ? gst_analytics : []]),
    suite: name in needs_stock ? 'element' : ['element', 'quick'],
    env: element_env, depends: plugin,
    priority: priorities.get(name, 0), kwargs: test_kwargs)
endforeach

if meson.is_cross_build()
  subdir_done()
endif

if is_variable('camera')
  foreach name : ['capture', 'modes']
    test('camera-' + name, executable('camera-' + name, 'camera' / name + '.c',
      link_with: camera_pictures,
      dependencies: [gst_app, gst_video, libm, gst_check]),
      suite: 'element', env: element_env, depends: plugin, kwargs: test_kwargs)
  endforeach
endif

xvfb_run = find_program('xvfb-run', required: get_option('tests'))
if gst_gl.found() and xvfb_run.found()
  gl_test = executable('element-gl', 'element/gl.c',
    dependencies: [element_dep, gst_gl])
  # Mesa is made to offer the oldest versions that draw, and that compute.
  foreach name, version : {'opengl3': '3.3', 'gles2': '3.3', 'compute': '4.3'}
    api = name == 'gles2' ? 'gles2' : 'opengl3'
    test('gl-' + name, xvfb_run, suite: 'slow',
      # A server that resets between clients can crash GStreamer's next window.
      args: ['-a', '-s', '-screen 0 640x480x24 -noreset', gl_test],
      depends: gl_plugin, kwargs: test_kwargs,
      env: element_env + {'PLUGIN_UNDER_TEST': gl_plugin.full_path(),
        'GST_GL_API': api, 'GST_GL_WINDOW': 'x11',
        'GST_GL_PLATFORM': api == 'gles2' ? 'egl' : 'glx',
        'LIBGL_ALWAYS_SOFTWARE': '1', 'MESA_GL_VERSION_OVERRIDE': version,
        'MESA_GLES_VERSION_OVERRIDE': '3.0'})
  endforeach
endif

# The first python3 on the path may not see the system's modules.
python = find_program('/usr/bin/python3', 'python3')
system_tests = ['darkness', 'demo', 'demo_output', 'demo_photos',
                'demo_videos', 'denoise', 'effects', 'embedding',
                'files', 'install', 'manual', 'motion', 'peers',
                'reference', 'release', 'run']
system_tests += have_faces ? ['faces', 'light', 'light_color', 'light_video',
                              'shedding', 'skin', 'web'] : []
system_tests += gst_gl.found() ? ['gl'] : []
if is_variable('camera') and pipewire.found()
  system_tests += ['camera', 'camera_faults']
  camera_needs = [camera, executable('node', 'camera/node.c',
    dependencies: pipewire, override_options: 'c_std=gnu11')]
endif
system_tests += host_machine.system() == 'linux' ? ['loopback_setup'] : []
if have_faces and is_variable('obs_filter') and get_option('obs_headers') == ''
  system_tests += 'obs'
  obs_needs = [obs_filter, executable('obs-host', 'obs/host.c',
    dependencies: [libobs, dependency('x11')],
    override_options: 'c_std=gnu11')]
endif
system_needs = {
  'obs': get_variable('obs_needs', []),
  'camera': get_variable('camera_needs', []),
  'camera_faults': get_variable('camera_needs', []),
  'gl': get_variable('gl_plugin', []),
  'reference': get_variable('gl_plugin', []),
  'manual': example_call,
  'brush': get_variable('brush', []),
  'release': [libbilateralo1, get_variable('gl_plugin', []),
    get_variable('camera', []),
    executable('describe', 'system/describe.c', dependencies: gst_video)],
}
foreach name : system_tests + (is_variable('brush') ? ['brush'] : [])
  folder = name in ['camera', 'camera_faults', 'loopback_setup'] ? 'camera' : 'system'
  test(name, python, args: ['-B', files(folder / name + '.py')],
    suite: 'system', depends: [plugin, system_needs.get(name, [])],
    kwargs: test_kwargs,
    priority: priorities.get(name, 0),
    env: {'GST_PLUGIN_PATH_1_0': plugin_build_dir,
          'PYTHONPATH': meson.current_source_dir() / 'support',
          'BUILD': meson.project_build_root(),
          'GST_REGISTRY_1_0': meson.current_build_dir() / name + '.registry'})
endforeach
