chart_deps = [plan_dep, dependency('pangocairo')]
chart_lib = static_library('fp-chart',
  'fp-axis.c', 'fp-chart.c', 'fp-chart-bars.c', 'fp-chart-frame.c', 'fp-paint.c', 'fp-plots.c',
  dependencies: chart_deps,
)
chart_dep = declare_dependency(link_with: chart_lib, include_directories: '.', dependencies: chart_deps)
