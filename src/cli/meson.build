cli_sources = files(
  'fp-cli-console.c', 'fp-cli-files.c', 'fp-cli-interrupt.c', 'fp-cli-load.c', 'fp-cli-options.c',
  'fp-cli-notes.c', 'fp-cli-output.c', 'fp-cli-questions.c',
  'fp-cli-report.c', 'fp-cli-tradeoff.c',
)
cli = executable('flowplan-cli', cli_sources, 'main.c',
  include_directories: config_include,
  dependencies: [solver_dep, import_dep, export_dep],
  install: true,
)
