import_lib = static_library('fp-import',
  'fp-cells.c', 'fp-columns.c', 'fp-delimited.c', 'fp-grid.c', 'fp-heading.c', 'fp-import.c',
  'fp-instance.c', 'fp-jobs.c', 'fp-layout.c', 'fp-line-tables.c', 'fp-merge.c', 'fp-ods.c',
  'fp-own-workbook.c', 'fp-package.c', 'fp-reading.c', 'fp-route.c', 'fp-source.c', 'fp-table.c', 'fp-text.c',
  'fp-words.c', 'fp-xlsx.c', words_resource,
  dependencies: [plan_dep, dependency('libarchive'), dependency('libxml-2.0'), dependency('uchardet')],
)
import_dep = declare_dependency(link_with: import_lib, include_directories: '.', dependencies: plan_dep)
