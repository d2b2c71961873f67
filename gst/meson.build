# What gstreamer-full collects from each of its subprojects.
gst_plugins = []

gst_video = dependency('gstreamer-video-1.0', version: '>= 1.22',
  required: get_option('plugin'))
if not gst_video.found()
  subdir_done()
endif

gst_analytics = dependency('gstreamer-analytics-1.0', version: '>= 1.24',
  required: get_option('analytics'))

plugin_sources = files(
  'base/allocation.c',
  'base/allocator.c',
  'base/controls.c',
  'base/elapsed.c',
  'base/frames.c',
  'base/multiinput.c',
  'base/plans.c',
  'base/properties.c',
  'base/regions.c',
  'base/runner.c',
  'base/sidepad.c',
  'base/singleinput.c',
  'base/stats.c',
  'base/threads.c',
  'base/timeline.c',
  'elements.c',
  'elements/bilateralo1.c',
  'elements/filterproperties.c',
  'elements/filtertable.c',
  'plugin.c',
  'presets/file.c',
  'presets/presets.c',
  'presets/store.c',
  'presets/value.c',
)

# Besides bilateralo1. Each is elements/NAME.c, and defines bilateralo1NAME.
elements = ['call', 'cartoon', 'denoise', 'despecular', 'focus', 'joint',
            'median']

each_element = 'X (bilateralo1)'
foreach name : elements
  plugin_sources += files('elements' / name + '.c')
  each_element += ' X (bilateralo1@0@)'.format(name)
endforeach
configure_file(output: 'elementlist.h',
  configuration: {'EACH_ELEMENT(X)': each_element})

plugin_dir = get_option('libdir') / 'gstreamer-1.0'

plugin_args = ['-DPACKAGE="bilateralo1"',
  '-DPACKAGE_NAME="@0@"'.format(get_option('package_name')),
  '-DPACKAGE_ORIGIN="@0@"'.format(get_option('package_origin')),
  '-DVERSION="@0@"'.format(meson.project_version())]
plugin_kwargs = {
  # Hides what comes from static libraries, such as ORC's programs.
  'link_args': cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  'gnu_symbol_visibility': 'hidden',
  'install': true,
  'install_dir': plugin_dir,
}

plugin = library('gstbilateralo1', plugin_sources,
  c_args: [plugin_args, gst_analytics.found() ? '-DHAVE_ANALYTICS' : []],
  dependencies: [core_dep, gst_video, gst_analytics], kwargs: plugin_kwargs)
plugin_build_dir = meson.current_build_dir()

if get_option('default_library') != 'shared'
  import('pkgconfig').generate(plugin,
    description: 'The bilateralo1 GStreamer plugin, for static linking',
    libraries: [core_dependencies, gst_video, gst_analytics],
    install_dir: plugin_dir / 'pkgconfig')
endif

gstbilateralo1_dep = declare_dependency(link_with: plugin,
  dependencies: gst_video,
  variables: {'plugin_dir': plugin_build_dir, 'full_path': plugin.full_path()})
gst_plugins += gstbilateralo1_dep
meson.override_dependency('gstbilateralo1', gstbilateralo1_dep)

gst_gl = dependency('gstreamer-gl-1.0', required: get_option('gl'))
if gst_gl.found()
  subdir('gl')
endif
