solver_include = include_directories('.', 'search', 'engine', 'line', 'shop', 'steady', 'methods', 'methods/research', 'front')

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
    kernel_libs += static_library(f'fp-kernels-@level@-@bits@', 'line/kernels/fp-kernel-set.c',
      c_args: [flags, '-fno-strict-aliasing', f'-DFP_LANE_BITS=@bits@', f'-DFP_KERNEL_SET=fp_kernels_@level@_@bits@'],
      include_directories: solver_include,
      dependencies: schedule_dep,
      override_options: fastest,
    )
  endforeach
endforeach

solver_sources = files(
  'engine/fp-crew.c', 'engine/fp-engine.c', 'fp-promise.c', 'fp-solve-task.c', 'fp-solver.c',
  'front/fp-archive.c', 'front/fp-front-best.c', 'front/fp-front-nb-coin.c', 'front/fp-front.c',
  'front/fp-order-rover.c', 'front/fp-rover.c', 'front/fp-score.c', 'front/fp-turn-rover.c',
  'line/fp-anneal.c', 'line/fp-assignment.c', 'line/fp-beam-pool.c', 'line/fp-beam.c',
  'line/fp-bounds.c', 'line/fp-branch.c', 'line/fp-construct.c', 'line/fp-descent.c',
  'line/fp-enumerate.c', 'line/fp-evaluator.c', 'line/fp-first-orders.c', 'line/fp-forward-beam.c',
  'line/fp-greedy.c', 'line/fp-heads-tails.c', 'line/fp-outlook-beam.c',
  'line/fp-outlook-weights.c', 'line/fp-outlook.c', 'line/fp-stretch.c', 'line/fp-tie-orders.c',
  'line/fp-tour.c', 'line/kernels/fp-kernels.c', 'methods/fp-best-line.c', 'methods/fp-best-shop.c',
  'methods/fp-best.c', 'methods/fp-cg.c', 'methods/fp-coincidence.c', 'methods/fp-hlbs-a.c',
  'methods/fp-hlbs-b.c', 'methods/fp-hlbs.c', 'methods/fp-methods.c', 'methods/fp-nb-coin-ls.c',
  'methods/fp-nb-coin.c', 'methods/fp-neh.c', 'methods/fp-neh3c-hde.c', 'methods/fp-neh3c.c',
  'methods/fp-rf-neh3c.c', 'methods/fp-rules.c', 'methods/fp-sg.c', 'methods/research/fp-acs.c',
  'methods/research/fp-brood.c', 'methods/research/fp-coin.c', 'methods/research/fp-colony.c',
  'methods/research/fp-eda-j.c', 'methods/research/fp-hga-rma.c', 'methods/research/fp-m-mmas.c',
  'methods/research/fp-nega-vns.c', 'methods/research/fp-paco.c', 'methods/research/fp-pso-vns.c',
  'methods/research/fp-vns-j.c', 'methods/research/fp-vns.c', 'search/fp-problem.c',
  'search/fp-result.c', 'search/fp-search.c', 'shop/fp-cooling.c', 'shop/fp-dispatch.c',
  'shop/fp-graph.c', 'shop/fp-mover.c', 'shop/fp-offsets.c', 'shop/fp-population.c',
  'shop/fp-prices.c', 'shop/fp-ranks.c', 'shop/fp-relinking.c', 'shop/fp-rule-plans.c',
  'shop/fp-shop-anneal.c', 'shop/fp-shop-bounds.c', 'shop/fp-shop-enumerate.c',
  'shop/fp-shop-moves.c', 'shop/fp-tabu.c', 'shop/fp-timetable.c', 'steady/fp-judge.c',
  'steady/fp-order-walker.c', 'steady/fp-steady.c', 'steady/fp-turn-walker.c', 'steady/fp-walker.c',
)
solver_lib = static_library('fp-solver', solver_sources,
  include_directories: solver_include,
  link_with: kernel_libs,
  dependencies: [schedule_dep, dependency('threads')],
  override_options: fastest,
)
solver_dep = declare_dependency(link_with: solver_lib, include_directories: solver_include, dependencies: schedule_dep)
