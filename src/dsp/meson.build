# Each family has plain loops in FAMILY.c, which are compiled for every
# instruction set. Some also have FAMILY_vector.c, with explicit vectors of any
# width, or a file of intrinsics for each set, or ORC programs.
families = {
  'blend': ['orc'],
  'cells': ['vector'],
  'clusters': ['vector'],
  'convert': ['vector'],
  'curve': ['vector'],
  'denoise': ['vector'],
  'face': [],
  'fir': ['vector'],
  'layers': ['vector'],
  'levels': ['vector'],
  'light': ['vector'],
  'median': ['vector'],
  'moments': [],
  'motion': ['vector'],
  'near': ['vector'],
  'offsets': ['vector'],
  'pack': ['per_set', 'orc'],
  'scale': [],
  'skin': [],
  'slice': ['per_set'],
  'slopes': ['vector'],
  'sparse': [],
  'stencil': ['vector'],
  'taps': ['vector'],
  'texture': [],
  'ycbcr': ['vector'],
}
if host_machine.cpu_family() != 'wasm32'
  families += {'boxes': [], 'series': ['vector'], 'sliding': ['vector']}
endif

# GCC does not vectorise the sums of cells once it has jammed them.
instruction_sets = {'c': cc.get_supported_arguments('-fno-loop-unroll-and-jam')}
is_x86 = host_machine.cpu_family() == 'x86_64'
if is_x86
  avx2_args = ['-mavx2', '-mfma', '-mbmi2']
  # GCC aligns the stack of Windows to only 16 bytes, and still spills wider
  # vectors with moves that need more. This takes binutils 2.38 or later.
  if host_machine.system() == 'windows' and cc.get_id() == 'gcc'
    avx2_args += '-Wa,-muse-unaligned-vector-move'
  endif
  instruction_sets += {
    'sse4': ['-msse4.1'],
    'avx2': avx2_args,
    'avx512': avx2_args + ['-mavx512bw', '-mavx512dq', '-mavx512vl',
                           '-mprefer-vector-width=512'],
  }
endif
is_arm = host_machine.cpu_family() == 'aarch64'
is_arm = is_arm and host_machine.endian() == 'little'
if is_arm
  instruction_sets += {'neon': []}
endif

# A browser refuses a module whose SIMD it lacks, so only tests need plain C.
if host_machine.cpu_family() == 'wasm32'
  if get_option('tests').disabled()
    instruction_sets = {}
  endif
  instruction_sets += {'wasm': []}
endif

orc_option = get_option('orc').require(host_machine.endian() == 'little')
orc = dependency('orc-0.4', version: '>= 0.4.33', required: orc_option)
orcc = find_program('orcc', required: orc_option, native: true)
have_orc = orc.found() and orcc.found()

dsp_args = ['-DBO1_HAVE_ARM=@0@'.format(is_arm.to_int()),
            '-DBO1_HAVE_PLAIN=@0@'.format(('c' in instruction_sets).to_int()),
            '-DBO1_HAVE_X86=@0@'.format(is_x86.to_int()),
            '-DBO1_HAVE_ORC=@0@'.format(have_orc.to_int())]
dsp_parts = []
dsp_dependencies = have_orc ? [orc, dependency('threads')] : []

# Interleaves independent chains of operations, which GCC leaves one after the
# other by default, filling the CPU's queue with ones that must wait. And keeps
# sums in the order and place written, or their operands would be spilled.
schedule_args = cc.get_supported_arguments(
  '-fschedule-insns', '-fsched-pressure', '-fno-tree-reassoc', '-fno-tree-ter')

foreach set, set_args : instruction_sets
  sources = ['tables.c']
  foreach family, versions : families
    sources += family / family + '.c'
    if set != 'c' and 'vector' in versions
      sources += family / family + '_vector.c'
    elif set != 'c' and 'per_set' in versions
      sources += family / family + '_' + set + '.c'
    endif
  endforeach
  dsp_parts += static_library('dsp_' + set, sources,
    c_args: [kernel_args, schedule_args, set_args, dsp_args, '-DBO1_ISA=' + set,
             '-ffp-contract=fast',
             '-DBO1_VECTORS=@0@'.format((set != 'c').to_int())],
    kwargs: internal_library)
endforeach

sources = ['dsp.c']
foreach family, versions : families
  if have_orc and 'orc' in versions
    programs = family / family + '.orc'
    command = [orcc, '--include', 'stdint.h', '-o', '@OUTPUT@', '@INPUT@']
    sources += [family / family + '_orc.c',
      custom_target(input: programs, output: family + '_programs.h',
        command: command + ['--header'])]
    dsp_parts += static_library('dsp_orc_' + family,
      custom_target(input: programs, output: family + '_programs.c',
        command: command + ['--implementation']),
      c_args: '-w', dependencies: orc, kwargs: internal_library)
  endif
endforeach

dsp_parts += static_library('dsp', sources, c_args: dsp_args,
  dependencies: dsp_dependencies, kwargs: internal_library)
