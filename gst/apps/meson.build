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

if get_option('camera').require(host_machine.system() == 'linux').allowed()
  camera_modes = files('camera/mode.c')
  camera = executable('bilateralo1-camera', camera_modes, 'camera/cameras.c',
    'camera/capture.c', 'camera/lifeline.c', 'camera/main.c', 'camera/outlet.c',
    'camera/settings.c', 'camera/studio.c', 'camera/window.c',
    c_args: [plugin_args,
             '-DPLUGIN_DIR="@0@"'.format(get_option('prefix') / plugin_dir)],
    dependencies: [gtk, gst_app, libm], install: true)
  install_data('camera/bilateralo1-camera.desktop',
    install_dir: get_option('datadir') / 'applications')
  install_man('camera/bilateralo1-camera.1')
endif
