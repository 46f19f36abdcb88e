support = static_library('fp-test-support', 'support/instances.c',
  c_args: '-DFP_SOURCE_DIR="@0@"'.format(meson.project_source_root()), dependencies: plan_dep)
executable('bench-solve', 'bench/solve.c', link_with: support, include_directories: 'support', dependencies: [solver_dep, import_dep])
