support_lib = static_library('fp-test-support',
  'support/checker.c', 'support/command.c', 'support/files.c', 'support/instances.c', 'support/oracle.c',
  'support/days.c', 'support/floor.c', 'support/plants.c',
  'support/random-plan.c',
  c_args: '-DFP_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  dependencies: [import_dep, schedule_dep, dependency('libarchive'), dependency('json-glib-1.0')],
)
support_dep = declare_dependency(link_with: support_lib, include_directories: 'support',
  dependencies: [import_dep, schedule_dep, dependency('json-glib-1.0')])

test_env = environment({
  'G_DEBUG': 'fatal-criticals',
  'G_SLICE': 'always-malloc',
  'GSETTINGS_BACKEND': 'memory',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'TZ': 'Europe/Berlin',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'data' / 'lsan.supp',
  'TSAN_OPTIONS': 'halt_on_error=1:suppressions=' + meson.current_source_dir() / 'data' / 'tsan.supp',
  'FLOWPLAN_CLI': cli.full_path(),
  'FLOWPLAN_APP': app.full_path(),
})

# Locales are compiled into the build tree, so the tests need nothing of the system's.
locales = custom_target('locales', output: 'locales', command: [files('make-locales'), '@OUTPUT@'])
test_env.set('FLOWPLAN_TEST_LOCALES', locales.full_path())

foreach name, deps : {
  'calendar': [], 'edit': [], 'parse': [], 'plan-file': [], 'timing': chart_dep, 'shop': chart_dep,
  'kernels': solver_dep, 'methods': solver_dep, 'best': solver_dep, 'shop-solver': solver_dep,
  'line-engines': solver_dep, 'shop-engines': solver_dep, 'ties': solver_dep, 'front': solver_dep, 'reading': chart_dep, 'paper': export_dep,
  'import': [], 'import-shops': [], 'import-workbooks': [], 'import-evidence': [], 'import-lists': [],
  'import-formats': [], 'import-mapping': [], 'import-plants': [], 'typing': [], 'chart': chart_dep, 'export': export_dep,
  'hours': [], 'progress': [], 'update': [], 'replan': solver_dep, 'days': [solver_dep, export_dep],
  'plant': solver_dep, 'cases': [], 'saving': [], 'cli': [], 'cli-shop': [], 'cli-days': [], 'released': [], 'writing': export_dep,
}
  test(name, executable('test-' + name, f'test-@name@.c', dependencies: [support_dep, deps]),
    env: test_env, protocol: 'tap', timeout: 600, depends: [cli, locales, translations], suite: 'core')
endforeach

with_display = find_program('with-display')
driver_lib = static_library('fp-test-driver', 'support/driver.c', dependencies: [app_dep, support_dep])
driver_dep = declare_dependency(link_with: driver_lib, dependencies: [app_dep, support_dep])
foreach name : ['window-day', 'window-shop', 'window-week', 'window-mornings', 'window-files', 'window-access', 'window-cells', 'window-answers']
  test(name, with_display, args: executable('test-' + name, f'test-@name@.c', dependencies: driver_dep),
    env: test_env, protocol: 'tap', timeout: 600, depends: [app, cli, schemas], suite: 'window', priority: 1)
endforeach

bench_solve = executable('bench-solve', 'bench/solve.c', dependencies: [solver_dep, support_dep])
bench_plants = executable('bench-plants', 'bench/plants.c', dependencies: [solver_dep, support_dep])
bench_speed = executable('bench-speed', 'bench/speed.c', dependencies: [solver_dep, export_dep, support_dep], override_options: fastest)
bench_window = executable('bench-window', 'bench/window.c', dependencies: driver_dep)
benchmark('solve', bench_solve, args: ['--ms', '1', 'ta001-111/10'], timeout: 120, verbose: true)
benchmark('plants', bench_plants, args: ['--seconds', '2', '30x10', '200x40'], timeout: 120, verbose: true)
benchmark('speed', bench_speed, timeout: 300, verbose: true)
benchmark('window', with_display, args: bench_window, env: test_env, depends: schemas, timeout: 300, verbose: true)

if get_option('fuzz')
  foreach name : ['table', 'workbook', 'xls', 'markup', 'plan', 'values']
    executable('fuzz-' + name, f'fuzz/@name@.c', link_args: '-fsanitize=fuzzer', dependencies: support_dep)
  endforeach
endif
