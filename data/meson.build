words_resource = gnome.compile_resources('fp-words-resource', 'words.gresource.xml', c_name: 'fp_words')
schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')

desktop_file = i18n.merge_file(
  input: app_id + '.desktop.in', output: app_id + '.desktop', type: 'desktop', po_dir: '../po',
  install: true, install_dir: get_option('datadir') / 'applications',
)
metainfo_file = i18n.merge_file(
  input: app_id + '.metainfo.xml.in', output: app_id + '.metainfo.xml', po_dir: '../po',
  install: true, install_dir: get_option('datadir') / 'metainfo',
)
foreach folder, installed : {
  'glib-2.0/schemas': app_id + '.gschema.xml',
  'icons/hicolor/scalable/apps': app_id + '.svg',
  'icons/hicolor/symbolic/apps': app_id + '-symbolic.svg',
  'mime/packages': app_id + '.xml',
  'flowplan/examples': ['examples/car-parts.flowplan', 'examples/job-shop.flowplan', 'examples/machine-shop.flowplan'],
}
  install_data(installed, install_dir: get_option('datadir') / folder)
endforeach
install_data('flowplan-cli.bash', rename: 'flowplan-cli', install_dir: get_option('datadir') / 'bash-completion/completions')
install_man('flowplan.1', 'flowplan-cli.1')
install_subdir('../docs', strip_directory: true, install_dir: get_option('datadir') / 'doc/flowplan')

# The caches are a convenience of the desktop; only the schemas are needed to run.
gnome.post_install(
  glib_compile_schemas: true,
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found(),
)

foreach name, check : {
  'desktop-file': ['desktop-file-validate', desktop_file],
  'appstream': ['appstreamcli', 'validate', '--no-net', metainfo_file],
  'schema': ['glib-compile-schemas', '--strict', '--dry-run', meson.current_source_dir()],
}
  checker = find_program(check[0], required: false)
  arguments = []
  foreach i : range(1, check.length())
    arguments += check[i]
  endforeach
  if checker.found()
    test(name, checker, args: arguments, suite: 'data')
  endif
endforeach
