project('bilateralo1', 'c',
  version: '0.5.0',
  license: 'LGPL-2.1-or-later',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'])

cc = meson.get_compiler('c')
libm = cc.find_library('m', required: false)
# Only the kernels may fuse multiplications and additions. Elsewhere, that would
# round the tables of a plan differently on ARM.
add_project_arguments(cc.get_supported_arguments(
  '-Wno-unused-parameter', '-Wno-missing-field-initializers', '-Wno-psabi',
  '-Wno-pass-failed', '-Wmissing-prototypes', '-Wshadow', '-Wvla',
  '-ffp-contract=off'), language: 'c')

if host_machine.system() == 'windows'
  # For %zu and the like.
  add_project_arguments('-D__USE_MINGW_ANSI_STDIO', language: 'c')
  # So that the DLLs need none of MinGW's beside them.
  add_project_link_arguments(cc.get_supported_link_arguments('-static-libgcc'),
    language: 'c')
endif

subdir('src')
subdir('src/web')
subdir('gst')
if host_machine.cpu_family() != 'wasm32' and not meson.is_subproject()
  subdir('src/obs')
endif
if gst_video.found() and not meson.is_subproject()
  subdir('src/programs')
endif
if not get_option('tests').disabled() and not meson.is_subproject()
  if host_machine.cpu_family() != 'wasm32'
    subdir('docs/examples')
  endif
  subdir('tests')
endif
