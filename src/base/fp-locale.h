/* Locale set-up shared by both programs. */
#pragma once

/* Adopts the user's locale and finds the translations. */
void fp_locale_init(void);

/* A new path to the folder @name at the top of the build tree that the program runs from, or NULL
 * if it is installed. */
char *fp_build_tree_path(const char *name);
