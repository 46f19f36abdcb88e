translations = i18n.gettext('flowplan', preset: 'glib', args: ['--no-location', '--no-wrap', '--add-comments=Translators'])[0]
