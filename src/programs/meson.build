gst_app = dependency('gstreamer-app-1.0', required: get_option('camera'))
gtk = dependency('gtk+-3.0',
  required: get_option('camera').enabled() or get_option('brush').enabled())
if not gst_app.found() or not gtk.found()
  subdir_done()
endif

if not get_option('brush').disabled() and not get_option('tests').disabled()
  brush = executable('bilateralo1-brush', 'brush/brush.c',
    dependencies: [gtk, gst_app, libm])
endif

if not get_option('camera').require(host_machine.system() == 'linux').allowed()
  subdir_done()
endif

pipewire = dependency('libpipewire-0.3', version: '>= 0.3.62', required: false,
  include_type: 'system')
names = ['advice', 'autostart', 'camera', 'cameras', 'instance', 'loopback',
         'loopbacks', 'main', 'options', 'preview', 'settings', 'setup',
         'status', 'studio', 'webcams', 'window']
if pipewire.found()
  names += ['daemon', 'nodes', 'nodesource', 'pipewire', 'pods']
endif
camera_sources = []
foreach name : names
  camera_sources += files('camera' / name + '.c')
endforeach
# The tests drive these by themselves.
camera_pictures = static_library('camera-pictures', 'camera/amounts.c',
  'camera/capture.c', 'camera/colors.c', 'camera/damage.c', 'camera/mode.c',
  'camera/painter.c', include_directories: src_include,
  dependencies: [gst_app, gst_video, libm])
bin_dir = get_option('prefix') / get_option('bindir')
libexec_dir = get_option('prefix') / get_option('libexecdir')

camera = executable('bilateralo1-camera', camera_sources,
  c_args: [plugin_args, pipewire.found() ? '-DHAVE_PIPEWIRE' : [],
           '-DLIBEXEC_DIR="@0@"'.format(libexec_dir),
           '-DPLUGIN_DIR="@0@"'.format(get_option('prefix') / plugin_dir)],
  dependencies: [gtk, gst_app, gst_video, pipewire, libm],
  link_with: camera_pictures, override_options: 'c_std=gnu11', install: true)
configure_file(input: 'camera/setup.sh', output: 'bilateralo1-camera-setup',
  copy: true, install_dir: libexec_dir, install_mode: 'rwxr-xr-x')
configure_file(input: 'camera/bilateralo1-camera.service.in',
  output: 'bilateralo1-camera.service', configuration: {'bindir': bin_dir},
  install_dir: 'lib/systemd/user')
configure_file(input: 'camera/bilateralo1-camera.policy.in',
  output: 'bilateralo1-camera.policy', configuration: {'libexecdir': libexec_dir},
  install_dir: get_option('datadir') / 'polkit-1/actions')
install_data('camera/bilateralo1-camera.desktop',
  install_dir: get_option('datadir') / 'applications')
install_man('camera/bilateralo1-camera.1')
