cli = executable('flowplan-cli', 'fp-cli-load.c', 'fp-cli-options.c', 'fp-cli-report.c', 'main.c',
  include_directories: config_include,
  dependencies: [solver_dep, import_dep, export_dep],
  install: true,
)
