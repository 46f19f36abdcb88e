/* JSON values appended to a string, the same in every locale. Plans and results are written this
 * way because json-glib's tree costs a hundred bytes a number and prints 0.1 with 17 digits. */
#pragma once

#include <glib.h>

void fp_json_append_string(GString *json, const char *text);
void fp_json_append_number(GString *json, double number);

/* Appends @before as it is, then "key": and the value. */
void fp_json_put_string(GString *json, const char *before, const char *key, const char *text);
void fp_json_put_number(GString *json, const char *before, const char *key, double number);
