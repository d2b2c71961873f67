if get_option('obs_headers') != ''
  libobs = declare_dependency(
    compile_args: ['-isystem', get_option('obs_headers')])
else
  libobs = dependency('libobs', version: '>= 29', required: get_option('obs'),
    include_type: 'system')
endif
if not libobs.found() or get_option('obs').disabled()
  subdir_done()
endif

# The program that loads the filter has libobs, whose file has another name in
# each version. Only Windows must be told where the functions are.
obs_imports = []
if host_machine.system() == 'windows'
  obs_imports = custom_target(input: 'obs.def', output: 'libobs.dll.a',
    command: [find_program('dlltool'), '-d', '@INPUT@', '-l', '@OUTPUT@'])
endif

obs_filter = shared_module('bilateralo1', 'filter.c', 'frame.c',
  '../dsp/without_orc.c', obs_imports, name_prefix: '',
  c_args: ['-DBO1_HIDDEN', '-Wno-missing-prototypes'],
  dependencies: [core_dep,
                 libobs.partial_dependency(compile_args: true, includes: true)],
  gnu_symbol_visibility: 'hidden', install: true,
  install_dir: get_option('libdir') / 'obs-plugins')
