# Each room is a library that is given only the headers of the rooms that it uses. So reading cannot
# call on guessing, and none of them on fp-import.h.
import_rooms = [
  {
    'name': 'formats',
    'uses': [],
    'generated': words_resource,
    'libraries': [dependency('libarchive'), dependency('libgsf-1'), dependency('libxml-2.0'), dependency('uchardet')],
    'sources': files(
      'formats/fp-biff.c', 'formats/fp-code-page.c', 'formats/fp-compound.c',
      'formats/fp-delimited.c', 'formats/fp-html-parse.c', 'formats/fp-html.c',
      'formats/fp-instance.c', 'formats/fp-mhtml.c', 'formats/fp-number-format.c',
      'formats/fp-ods.c', 'formats/fp-own-sheets.c', 'formats/fp-package.c',
      'formats/fp-shop-instance.c', 'formats/fp-source.c', 'formats/fp-spreadsheet-xml.c',
      'formats/fp-table.c', 'formats/fp-text.c', 'formats/fp-words.c', 'formats/fp-xls.c',
      'formats/fp-xlsx.c',
    ),
  },
  {
    'name': 'mapping',
    'uses': [],
    'sources': files(
      'mapping/fp-mapping-file.c', 'mapping/fp-mapping.c', 'mapping/fp-roles.c',
    ),
  },
  {
    'name': 'grid',
    'uses': ['formats', 'mapping'],
    'sources': files(
      'grid/fp-apply.c', 'grid/fp-cells.c', 'grid/fp-column.c', 'grid/fp-digest.c',
      'grid/fp-grid.c', 'grid/fp-messages.c', 'grid/fp-moments.c', 'grid/fp-row-units.c',
      'grid/fp-status-words.c', 'grid/fp-values.c',
    ),
  },
  {
    'name': 'propose',
    'uses': ['grid'],
    'sources': files(
      'propose/fp-candidates.c', 'propose/fp-changeover-columns.c', 'propose/fp-column-notes.c',
      'propose/fp-columns.c', 'propose/fp-date-order.c', 'propose/fp-diagnosis.c',
      'propose/fp-find-grid.c', 'propose/fp-header-row.c', 'propose/fp-hidden.c',
      'propose/fp-idle-rows.c', 'propose/fp-layout.c', 'propose/fp-machine-columns.c',
      'propose/fp-mapped-columns.c', 'propose/fp-name-columns.c', 'propose/fp-notations.c',
      'propose/fp-open-columns.c', 'propose/fp-operation-layout.c',
      'propose/fp-operation-times.c', 'propose/fp-partial-dates.c', 'propose/fp-printed.c',
      'propose/fp-progress-columns.c', 'propose/fp-propose.c', 'propose/fp-rivals.c',
      'propose/fp-sample.c', 'propose/fp-saved-mappings.c', 'propose/fp-sheets.c',
      'propose/fp-stage-columns.c', 'propose/fp-status-columns.c', 'propose/fp-sums.c',
      'propose/fp-table-kinds.c', 'propose/fp-time-evidence.c', 'propose/fp-time-units.c',
      'propose/fp-total-rows.c', 'propose/fp-traits.c', 'propose/fp-unit-columns.c',
      'propose/fp-vacant-roles.c', 'propose/fp-value-roles.c',
    ),
  },
  {
    'name': 'read',
    'uses': ['grid'],
    'sources': files(
      'read/fp-changeovers.c', 'read/fp-import-options.c', 'read/fp-import-state.c',
      'read/fp-job-notes.c', 'read/fp-job-reader.c', 'read/fp-jobs.c', 'read/fp-joined-steps.c',
      'read/fp-list-progress.c', 'read/fp-listed-rows.c', 'read/fp-machine-counts.c',
      'read/fp-named-machines.c', 'read/fp-operation-columns.c', 'read/fp-operations.c',
      'read/fp-own-quantities.c', 'read/fp-progress-cells.c', 'read/fp-progress-rows.c',
      'read/fp-progress-steps.c', 'read/fp-row-machines.c', 'read/fp-stage-order.c',
      'read/fp-step-rows.c', 'read/fp-summary.c', 'read/fp-waiting-rows.c',
    ),
  },
  {
    'name': 'update',
    'uses': ['read'],
    'sources': files(
      'update/fp-job-copies.c', 'update/fp-merge.c', 'update/fp-update-columns.c',
      'update/fp-update-doubts.c', 'update/fp-update-finish.c', 'update/fp-update-jobs.c',
      'update/fp-update-match.c', 'update/fp-update-missing.c', 'update/fp-update-splits.c',
      'update/fp-update.c',
    ),
  },
  {
    'name': 'workbook',
    'uses': ['propose', 'read'],
    'sources': files(
      'workbook/fp-manifest.c', 'workbook/fp-own-routes.c', 'workbook/fp-own-workbook.c',
    ),
  },
]

room_deps = {}
all_room_deps = []
foreach room : import_rooms
  uses = [store_dep]
  foreach other : room['uses']
    uses += room_deps[other]
  endforeach
  room_lib = static_library('fp-import-' + room['name'], room['sources'], room.get('generated', []),
    include_directories: room['name'],
    implicit_include_directories: room.has_key('generated'),
    dependencies: [uses, room.get('libraries', [])],
  )
  room_dep = declare_dependency(link_with: room_lib, include_directories: room['name'], dependencies: uses)
  room_deps += {room['name']: room_dep}
  all_room_deps += room_dep
endforeach

import_lib = static_library('fp-import', 'fp-import-tables.c', 'fp-import.c', dependencies: all_room_deps)
import_dep = declare_dependency(link_with: import_lib, include_directories: '.', dependencies: all_room_deps)
