words_resource = gnome.compile_resources('fp-words-resource', 'words.gresource.xml', c_name: 'fp_words')
