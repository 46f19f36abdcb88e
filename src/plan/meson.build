plan_deps = [dependency('gio-2.0', version: '>= 2.74'), cc.find_library('m', required: false)]
plan_lib = static_library('fp-plan',
  'fp-analysis.c', 'fp-calendar.c', 'fp-edit.c', 'fp-file.c', 'fp-format.c', 'fp-freeze.c',
  'fp-history.c', 'fp-json.c', 'fp-line.c', 'fp-locale.c', 'fp-parse.c', 'fp-plan.c',
  'fp-plan-read.c', 'fp-plan-write.c', 'fp-schedule.c', 'fp-time.c', 'fp-timeline.c', 'fp-timing.c',
  include_directories: config_include,
  dependencies: [plan_deps, dependency('json-glib-1.0')],
  override_options: ['optimization=3'],
)
plan_dep = declare_dependency(link_with: plan_lib, include_directories: '.', dependencies: plan_deps)
