app_deps = [solver_dep, import_dep, export_dep, dependency('gtk4', version: '>= 4.8'), dependency('libadwaita-1', version: '>= 1.2')]
app_lib = static_library('fp-app',
  'fp-application.c', 'fp-autosave.c', 'fp-background.c', 'fp-calendar-pane.c', 'fp-calendar-tables.c',
  'fp-cell-view.c', 'fp-cell-view-edit.c', 'fp-cell-view-input.c', 'fp-chart-pane.c', 'fp-compare-window.c',
  'fp-dialogs.c', 'fp-document.c', 'fp-document-file.c', 'fp-explain-pane.c', 'fp-export-actions.c',
  'fp-file-actions.c', 'fp-gantt-view.c', 'fp-gantt-input.c', 'fp-help-window.c', 'fp-import-dialog.c', 'fp-import-table.c',
  'fp-jobs-pane.c', 'fp-jobs-table.c', 'fp-machines-pane.c', 'fp-mapping-memory.c', 'fp-move-keys.c',
  'fp-optimize-popover.c', 'fp-optimizer.c', 'fp-order-pane.c', 'fp-pane.c', 'fp-plan-actions.c', 'fp-print.c',
  'fp-runs-pane.c', 'fp-settings.c', 'fp-view.c', 'fp-window.c', ui_resource,
  include_directories: config_include,
  dependencies: app_deps,
)
app_dep = declare_dependency(link_with: app_lib, include_directories: '.', dependencies: app_deps)
app = executable('flowplan', 'main.c', dependencies: app_dep, install: true)
