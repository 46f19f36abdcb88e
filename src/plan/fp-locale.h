/* Locale set-up shared by both programs. */
#pragma once

/* Adopts the user's locale and finds the translations. */
void fp_locale_init(void);

/* A new path to the folder @name beside the running program's folder in a build tree, or NULL
 * if there is none: the program is installed. */
char *fp_build_tree_path(const char *name);
