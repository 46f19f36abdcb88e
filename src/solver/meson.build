solver_include = include_directories('.')

# The kernels are one source, compiled for each processor level and lane width.
kernel_levels = {'portable': ['-DFP_VECTOR_BYTES=16']}
if host_machine.cpu_family() == 'x86_64'
  kernel_levels += {
    'avx2': ['-DFP_VECTOR_BYTES=32', '-mavx2'],
    'avx512': ['-DFP_VECTOR_BYTES=64', '-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl'],
  }
endif
kernel_libs = []
foreach level, flags : kernel_levels
  foreach bits : ['16', '32', '64']
    kernel_libs += static_library(f'fp-kernels-@level@-@bits@', 'kernels/fp-kernel-set.c',
      c_args: [flags, '-fno-strict-aliasing', f'-DFP_LANE_BITS=@bits@', f'-DFP_KERNEL_SET=fp_kernels_@level@_@bits@'],
      include_directories: solver_include,
      dependencies: plan_dep,
      override_options: ['optimization=3'],
    )
  endforeach
endforeach

solver_lib = static_library('fp-solver',
  'fp-bounds.c', 'fp-descent.c', 'fp-evaluator.c', 'fp-heads-tails.c', 'fp-method.c',
  'fp-problem.c', 'fp-search.c', 'fp-solve-task.c', 'fp-solver.c', 'kernels/fp-kernels.c',
  'best/fp-anneal.c', 'best/fp-beam.c', 'best/fp-beam-pool.c', 'best/fp-branch.c',
  'best/fp-construct.c', 'best/fp-enumerate.c', 'best/fp-forward-beam.c', 'best/fp-greedy.c',
  'best/fp-assignment.c', 'best/fp-engine.c', 'best/fp-tour.c',
  'methods/fp-best.c', 'methods/fp-cg.c', 'methods/fp-coincidence.c', 'methods/fp-hlbs.c',
  'methods/fp-hlbs-a.c', 'methods/fp-hlbs-b.c', 'methods/fp-nb-coin.c', 'methods/fp-nb-coin-ls.c',
  'methods/fp-neh.c', 'methods/fp-neh3c.c', 'methods/fp-neh3c-hde.c', 'methods/fp-rf-neh3c.c',
  'methods/fp-rules.c', 'methods/fp-sg.c',
  link_with: kernel_libs,
  dependencies: [plan_dep, dependency('threads')],
  override_options: ['optimization=3'],
)
solver_dep = declare_dependency(link_with: solver_lib, include_directories: solver_include, dependencies: plan_dep)
