# Built here to be checked; each file says how to build it by itself.
executable('example-library', 'library.c', dependencies: bilateralo1_dep)

gst_app = dependency('gstreamer-app-1.0', required: get_option('tests'))
if gst_app.found()
  executable('example-appsrc', 'appsrc.c', dependencies: gst_app)
endif

gtk = dependency('gtk+-3.0', required: get_option('brush'))
if gtk.found() and gst_app.found()
  brush = executable('brush', 'brush.c', dependencies: [gtk, gst_app, libm])
endif
