schedule_sources = files(
  'fp-analysis.c', 'fp-freeze.c', 'fp-line.c', 'fp-schedule.c', 'fp-timeline.c', 'fp-timing.c',
)
schedule_deps = [plan_dep]
schedule_lib = static_library('fp-schedule', schedule_sources,
  dependencies: schedule_deps,
  override_options: ['optimization=3'],
)
schedule_dep = declare_dependency(link_with: schedule_lib, include_directories: '.', dependencies: schedule_deps)
