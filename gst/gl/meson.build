gl_shaders = custom_target(output: 'shaders.h',
  input: files('shaders/blur.glsl', 'shaders/common.glsl', 'shaders/cover.vert',
               'shaders/direct.glsl', 'shaders/slice.glsl', 'shaders/sum.glsl'),
  command: [find_program('python3', native: true), files('stringify.py'),
            '@OUTPUT@', '@INPUT@'])

gl_plugin = library('gstglbilateralo1', 'glbilateralo1.c', 'functions.c',
  'programs.c', 'renderer.c', 'targets.c', '../base/properties.c',
  '../elements/filtertable.c', gl_shaders,
  include_directories: '..', c_args: plugin_args,
  dependencies: [recipe_dep, gst_gl], kwargs: plugin_kwargs)

if get_option('default_library') != 'shared'
  import('pkgconfig').generate(gl_plugin,
    description: 'The glbilateralo1 GStreamer plugin, for static linking',
    libraries: [libm, gst_gl],
    install_dir: plugin_dir / 'pkgconfig')
endif

gst_plugins += declare_dependency(link_with: gl_plugin, dependencies: gst_gl,
  variables: {'full_path': gl_plugin.full_path()})
