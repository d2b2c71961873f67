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
subdir('models')

# All that the OpenGL plugin takes: the numbers behind filter/recipe.h. It needs no
# kernels, no ORC and no face models.
recipe = static_library('recipe',
  'algorithms/common/curve.c',
  'algorithms/common/range.c',
  'algorithms/common/stencil.c',
  'algorithms/moments_rows.c',
  'algorithms/moments_tables.c',
  'algorithms/yang_rules.c',
  'base/error.c',
  'base/fit.c',
  'base/memory.c',
  'base/rows.c',
  'filter/recipe.c',
  'filter/settings.c',
  'frame/format.c',
  'spatial/kernel.c',
  c_args: kernel_args, dependencies: libm, kwargs: internal_library)
recipe_dep = declare_dependency(link_with: recipe,
  include_directories: src_include, dependencies: libm)

core_sources = files(
  'algorithms/choose.c',
  'algorithms/clusters.c',
  'algorithms/clusters_groups.c',
  'algorithms/common/input.c',
  'algorithms/common/neighbours.c',
  'algorithms/costs.c',
  'algorithms/direct.c',
  'algorithms/direct_bytes.c',
  'algorithms/direct_words.c',
  'algorithms/exact.c',
  'algorithms/moments.c',
  'algorithms/moments_box.c',
  'algorithms/sparse.c',
  'algorithms/yang.c',
  'algorithms/yang_slopes.c',
  'algorithms/yang_stages.c',
  'algorithms/yang_tables.c',
  'analysis/analysis.c',
  'analysis/area.c',
  'analysis/cuts.c',
  'analysis/thumbnail.c',
  'analysis/view.c',
  'denoise/constants.c',
  'denoise/denoise.c',
  'denoise/estimate.c',
  'denoise/meter.c',
  'denoise/pan.c',
  'denoise/past.c',
  'denoise/plane.c',
  'denoise/probes.c',
  'denoise/search.c',
  'denoise/streaks.c',
  'denoise/tuning.c',
  'denoise/warp.c',
  'effects/cartoon.c',
  'effects/despecular.c',
  'effects/focus.c',
  'effects/ground.c',
  'effects/median.c',
  'effects/work.c',
  'filter/band.c',
  'filter/color.c',
  'filter/frame.c',
  'filter/patches.c',
  'filter/picture.c',
  'filter/planning.c',
  'filter/presets.c',
  'filter/scale.c',
  'filter/weights.c',
  'frame/hdr.c',
  'frame/reader.c',
  'frame/resample.c',
  'frame/rgb.c',
  'frame/writer.c',
  'light/cast.c',
  'light/exposure.c',
  'light/grid.c',
  'light/light.c',
  'light/relight.c',
  'light/statistics.c',
  'light/temporal.c',
  'mask/colors.c',
  'mask/display.c',
  'mask/enlarge.c',
  'mask/mask.c',
  'mask/regions.c',
  'mask/tiles.c',
  'plan/blocks.c',
  'plan/plan.c',
  'plan/workspace.c',
  'skin/amounts.c',
  'skin/retouch.c',
  'skin/texture.c',
  'stage/budget.c',
  'stage/stage.c',
  'stage/ycbcr.c',
)
core_sources += host_machine.cpu_family() == 'wasm32' ? [] : files(
  'algorithms/named/expansion.c',
  'algorithms/named/gpa.c',
  'algorithms/named/gpa_cells.c',
  'algorithms/named/grid.c',
  'algorithms/named/haar.c',
  'algorithms/named/histogram.c',
  'algorithms/named/named.c',
  'algorithms/named/polynomial.c',
  'algorithms/named/separable.c',
  'algorithms/named/trig.c',
  'algorithms/named/yang_full.c',
  'spatial/haar.c',
  'spatial/sliding.c',
)
face_sources = have_faces ? model_sources + files(
  'analysis/faces/aligner.c',
  'analysis/faces/cells.c',
  'analysis/faces/complexion.c',
  'analysis/faces/detector.c',
  'analysis/faces/illumination.c',
  'analysis/faces/shape.c',
  'analysis/faces/squares.c',
  'analysis/faces/tracker.c',
  'analysis/faces/traits.c',
  'analysis/lift.c',
  'analysis/person.c',
  'analysis/steady.c',
  'models/network.c',
  'skin/canvas.c',
  'skin/faces.c',
  'skin/flaws.c',
  'skin/ridges.c',
) : []
core_dependencies = dsp_dependencies + [libm]
core = static_library('core', core_sources, face_sources,
  c_args: [kernel_args, face_args],
  link_whole: dsp_parts + recipe, dependencies: core_dependencies,
  kwargs: internal_library)

api_sources = files('api/formats.c', 'api/plans.c', 'api/run.c',
  'api/stage.c', 'api/workspace.c')

# The plugin carries its own copy, so it is one file that works anywhere.
core_dep = declare_dependency(
  link_with: static_library('embedded', api_sources, link_whole: core,
    c_args: [face_args, '-DBO1_HIDDEN'], kwargs: internal_library),
  include_directories: src_include, dependencies: core_dependencies)

libbilateralo1 = library('bilateralo1', api_sources, link_whole: core,
  c_args: [face_args, '-DBO1_BUILDING'], gnu_symbol_visibility: 'hidden',
  dependencies: core_dependencies, version: meson.project_version(),
  install: true)
install_headers('bilateralo1.h')
import('pkgconfig').generate(libbilateralo1,
  description: 'Bilateral filtering in constant time per pixel')
subdir('packaging/cmake')

bilateralo1_dep = declare_dependency(link_with: libbilateralo1,
  include_directories: src_include)
meson.override_dependency('bilateralo1', bilateralo1_dep)
