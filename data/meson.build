words_resource = gnome.compile_resources('fp-words-resource', 'words.gresource.xml', c_name: 'fp_words')
schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')
