# Meson gives linkers options that wasm-ld refuses, so the compiler links these.
# The stack comes first in memory, so that an overflow traps.
wasm_link = cc.cmd_array() + ['-O2', '-I' + meson.project_source_root() / 'src',
  '-Wl,--stack-first,-z,stack-size=1048576', '-o', '@OUTPUT@', '@INPUT@']

if host_machine.cpu_family() == 'wasm32'
  custom_target(output: 'bilateralo1.wasm', input: ['module.c', libbilateralo1],
    command: wasm_link + ['-mexec-model=reactor', '-Wl,--strip-debug'],
    build_by_default: true)
else
  # For the linters.
  static_library('web', 'module.c', include_directories: src_include,
    build_by_default: false)
endif
