src_include = include_directories('.')
internal_library = {
  'include_directories': src_include,
  'gnu_symbol_visibility': 'hidden',
  'pic': true,
}
# These let loops vectorise, and unlike -ffast-math they change no result.
kernel_args = cc.get_supported_arguments(
  '-fopenmp-simd', '-fno-math-errno', '-fno-trapping-math')

subdir('dsp')

core_sources = files(
  'algorithms/choose.c',
  'algorithms/clusters.c',
  'algorithms/curve.c',
  'algorithms/direct.c',
  'algorithms/exact.c',
  'algorithms/expansion.c',
  'algorithms/gpa.c',
  'algorithms/grid.c',
  'algorithms/haar.c',
  'algorithms/histogram.c',
  'algorithms/input.c',
  'algorithms/neighbours.c',
  'algorithms/polynomial.c',
  'algorithms/range.c',
  'algorithms/separable.c',
  'algorithms/trig.c',
  'algorithms/yang.c',
  'algorithms/yang_full.c',
  'algorithms/yang_rules.c',
  'base/error.c',
  'base/memory.c',
  'base/rows.c',
  'effects/bilateral.c',
  'effects/cartoon.c',
  'effects/colour.c',
  'effects/despecular.c',
  'effects/filtering.c',
  'effects/focus.c',
  'effects/mask/colours.c',
  'effects/mask/mask.c',
  'effects/mask/regions.c',
  'effects/median.c',
  'effects/plan.c',
  'effects/settings.c',
  'effects/steps.c',
  'frame/format.c',
  'frame/mixing.c',
  'frame/reader.c',
  'frame/resample.c',
  'frame/workspace.c',
  'frame/writer.c',
  'spatial/haar.c',
  'spatial/kernel.c',
  'spatial/sliding.c',
)
core_dependencies = dsp_dependencies + [libm]
core = static_library('core', core_sources, c_args: kernel_args,
  link_whole: dsp_parts, dependencies: core_dependencies,
  kwargs: internal_library)

# The plugin carries its own copy, so it is one file that works anywhere.
core_dep = declare_dependency(link_with: core,
  include_directories: src_include, dependencies: core_dependencies)

libbilateralo1 = library('bilateralo1', link_whole: core,
  dependencies: core_dependencies, version: meson.project_version(),
  install: true)
install_headers('bilateralo1.h')
import('pkgconfig').generate(libbilateralo1,
  description: 'Bilateral filtering in constant time per pixel')

bilateralo1_dep = declare_dependency(link_with: libbilateralo1,
  include_directories: src_include)
meson.override_dependency('bilateralo1', bilateralo1_dep)
