app_deps = [
  solver_dep, import_dep, export_dep,
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
]

app_sources = files(
  'fp-application.c', 'fp-window.c',

  'actions/fp-day-actions.c', 'actions/fp-export-actions.c', 'actions/fp-open-actions.c',
  'actions/fp-plan-actions.c', 'actions/fp-print.c', 'actions/fp-recovery.c',
  'actions/fp-save-actions.c',

  'dialogs/fp-breakdown-dialog.c',
  'dialogs/fp-carry-over-dialog.c', 'dialogs/fp-compare-methods.c', 'dialogs/fp-compare-window.c',
  'dialogs/fp-dialogs.c', 'dialogs/fp-help-window.c', 'dialogs/fp-import-choosers.c',
  'dialogs/fp-import-dialog.c', 'dialogs/fp-import-merge.c', 'dialogs/fp-import-questions.c',
  'dialogs/fp-import-mapping.c', 'dialogs/fp-import-outcome.c', 'dialogs/fp-import-roles.c',
  'dialogs/fp-import-routes.c', 'dialogs/fp-import-summary.c', 'dialogs/fp-import-table.c',
  'dialogs/fp-list-columns.c', 'dialogs/fp-method-choice.c', 'dialogs/fp-optimize-popover.c',
  'dialogs/fp-promise-dialog.c', 'dialogs/fp-report-dialog.c', 'dialogs/fp-start-dialog.c',

  'document/fp-autosave.c', 'document/fp-background.c', 'document/fp-document-file.c',
  'document/fp-document-move.c', 'document/fp-document-progress.c', 'document/fp-document-runs.c',
  'document/fp-document.c', 'document/fp-earlier-choices.c', 'document/fp-optimizer.c',
  'document/fp-settings.c', 'document/fp-start.c',

  'panes/fp-calendar-pane.c', 'panes/fp-calendar-tables.c', 'panes/fp-changes-pane.c',
  'panes/fp-chart-pane.c', 'panes/fp-explain-pane.c', 'panes/fp-jobs-pane.c',
  'panes/fp-jobs-table.c', 'panes/fp-load-pane.c', 'panes/fp-machines-pane.c',
  'panes/fp-order-pane.c', 'panes/fp-pane.c', 'panes/fp-period-table.c', 'panes/fp-progress-pane.c',
  'panes/fp-progress-table.c', 'panes/fp-route-pane.c', 'panes/fp-route-table.c',
  'panes/fp-runs-pane.c', 'panes/fp-trade-off-pane.c',

  'widgets/fp-cell-view-draw.c', 'widgets/fp-cell-view-edit.c', 'widgets/fp-cell-view-fill.c',
  'widgets/fp-cell-view-input.c', 'widgets/fp-cell-view.c', 'widgets/fp-gantt-input.c',
  'widgets/fp-gantt-view.c', 'widgets/fp-move-keys.c', 'widgets/fp-picker.c', 'widgets/fp-view.c',
  'widgets/fp-wrap-box.c',
)

# All but main() is a library, so that the tests can open the real window.
app_include = include_directories('.', 'document', 'widgets', 'panes', 'dialogs', 'actions')
app_lib = static_library('fp-app', app_sources, ui_resource,
  include_directories: [config_include, app_include],
  dependencies: app_deps,
)
app_dep = declare_dependency(link_with: app_lib, include_directories: app_include, dependencies: app_deps)
app = executable('flowplan', 'main.c', dependencies: app_dep, install: true)
