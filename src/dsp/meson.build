dsp_args = []
dsp_parts = []
dsp_dependencies = []

# Plain C that compilers vectorise well, built once per instruction set.
portable_sources = files(
  'portable/boxes.c',
  'portable/clusters.c',
  'portable/convert.c',
  'portable/levels.c',
  'portable/skin.c',
  'portable/sliding.c',
  'portable/taps.c',
)
# Written once with explicit vectors, of whatever width the set has.
vector_sources = files(
  'vector/blur.c',
  'vector/cells.c',
  'vector/gaussian.c',
  'vector/median.c',
  'vector/near.c',
  'vector/products.c',
)

c_sources = files(
  'c/cells.c',
  'c/median.c',
  'c/near.c',
  'c/pack.c',
  'c/products.c',
  'c/slice.c',
)

instruction_sets = {'c': [[], c_sources]}
is_x86 = host_machine.cpu_family() == 'x86_64'
if is_x86
  avx2_args = ['-mavx2', '-mfma', '-mbmi2']
  avx512_args = ['-mavx512bw', '-mavx512dq', '-mavx512vl',
                 '-mprefer-vector-width=512']
  instruction_sets += {
    'avx2': [avx2_args,
             vector_sources + files('x86/pack_avx2.c', 'x86/slice_avx2.c')],
    'avx512': [avx2_args + avx512_args,
               vector_sources + files('x86/pack_avx512.c', 'x86/slice_avx512.c')],
  }
endif
is_arm = host_machine.cpu_family() == 'aarch64'
is_arm = is_arm and host_machine.endian() == 'little'
if is_arm
  instruction_sets += {
    'neon': [[], vector_sources + files('arm/pack_neon.c', 'arm/slice_neon.c')],
  }
endif
dsp_args += '-DBO1_HAVE_ARM=@0@'.format(is_arm.to_int())
dsp_args += '-DBO1_HAVE_X86=@0@'.format(is_x86.to_int())

# Interleaves independent chains of operations, which GCC leaves one after the
# other by default, filling the CPU's queue with ones that must wait.
schedule_args = cc.get_supported_arguments('-fschedule-insns', '-fsched-pressure')

foreach name, set : instruction_sets
  dsp_parts += static_library('dsp_' + name, portable_sources, set[1],
    c_args: kernel_args + schedule_args + set[0] + ['-DBO1_ISA=' + name],
    kwargs: internal_library)
endforeach

orc_option = get_option('orc').require(host_machine.endian() == 'little')
orc = dependency('orc-0.4', version: '>= 0.4.33', required: orc_option)
orcc = find_program('orcc', required: orc_option, native: true)
have_orc = orc.found() and orcc.found()
dsp_args += '-DBO1_HAVE_ORC=@0@'.format(have_orc.to_int())
dsp_sources = files('dsp.c')
if have_orc
  orcc_command = [orcc, '--include', 'stdint.h', '-o', '@OUTPUT@', '@INPUT@']
  orc_header = custom_target(input: 'orc/programs.orc', output: 'programs.h',
    command: orcc_command + ['--header'])
  orc_source = custom_target(input: 'orc/programs.orc', output: 'programs.c',
    command: orcc_command + ['--implementation'])
  dsp_parts += static_library('dsp_orc', orc_source, c_args: '-w',
    dependencies: orc, kwargs: internal_library)
  dsp_sources += [orc_header, files('orc/pack.c')]
  dsp_dependencies += [orc, dependency('threads')]
endif

dsp_parts += static_library('dsp', dsp_sources, c_args: dsp_args,
  dependencies: dsp_dependencies, kwargs: internal_library)
