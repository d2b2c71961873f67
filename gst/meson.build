gst_video = dependency('gstreamer-video-1.0', version: '>= 1.22',
  required: get_option('plugin'))
if not gst_video.found()
  subdir_done()
endif

plugin_sources = files(
  'bilateral.c',
  'elements/bilateralo1.c',
  'elements/cartoon.c',
  'elements/despecular.c',
  'elements/focus.c',
  'elements/joint.c',
  'elements/median.c',
  'engine.c',
  'filter.c',
  'frames.c',
  'multifilter.c',
  'plugin.c',
  'presets.c',
  'properties.c',
  'sidepad.c',
  'threads.c',
)

plugin_dir = get_option('libdir') / 'gstreamer-1.0'

plugin = library('gstbilateralo1', plugin_sources,
  c_args: ['-DPACKAGE="bilateralo1"',
           '-DVERSION="@0@"'.format(meson.project_version())],
  dependencies: [core_dep, gst_video],
  # Keeps the plugin's copy of the library from clashing with a program's.
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  gnu_symbol_visibility: 'hidden',
  install: true, install_dir: plugin_dir)
plugin_build_dir = meson.current_build_dir()

if get_option('default_library') != 'shared'
  import('pkgconfig').generate(plugin,
    description: 'The bilateralo1 GStreamer plugin, for static linking',
    libraries: [core_dependencies, gst_video],
    install_dir: plugin_dir / 'pkgconfig')
endif

gstbilateralo1_dep = declare_dependency(link_with: plugin,
  dependencies: gst_video, variables: {'plugin_dir': plugin_build_dir})
meson.override_dependency('gstbilateralo1', gstbilateralo1_dep)
