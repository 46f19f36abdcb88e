ui_resource = gnome.compile_resources('fp-ui-resource', 'ui.gresource.xml',
  c_name: 'fp_ui',
  source_dir: ['.', '../data', '../docs'],
)
