# Built here to be checked; each file says how to build it by itself.
executable('example-library', 'library.c', dependencies: bilateralo1_dep)
example_call = executable('example-call', 'call.c',
  dependencies: bilateralo1_dep)

gst_app = dependency('gstreamer-app-1.0', required: false)
if gst_app.found()
  executable('example-appsrc', 'appsrc.c', dependencies: gst_app)
endif
