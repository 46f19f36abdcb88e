chart_sources = files(
  'fp-axis.c', 'fp-captions.c', 'fp-chart-bars.c', 'fp-chart-frame.c', 'fp-chart.c', 'fp-paint.c',
  'fp-plots.c', 'fp-replan-captions.c',
)
chart_deps = [schedule_dep, dependency('pangocairo')]
chart_lib = static_library('fp-chart', chart_sources,
  dependencies: chart_deps,
)
chart_dep = declare_dependency(link_with: chart_lib, include_directories: '.', dependencies: chart_deps)
