xlsxwriter_dep = dependency('xlsxwriter', required: false)
if not xlsxwriter_dep.found()
  xlsxwriter_dep = cc.find_library('xlsxwriter', has_headers: 'xlsxwriter.h')
endif
export_lib = static_library('fp-export',
  'fp-export.c', 'fp-export-csv.c', 'fp-export-json.c', 'fp-export-pictures.c', 'fp-pages.c',
  'fp-sheet.c', 'fp-workbook.c', 'fp-workbook-gantt.c', 'fp-workbook-input.c', 'fp-workbook-reports.c',
  dependencies: [chart_dep, xlsxwriter_dep],
)
export_dep = declare_dependency(link_with: export_lib, include_directories: '.', dependencies: chart_dep)
