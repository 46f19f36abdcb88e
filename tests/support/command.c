#include "command.h"

#include "files.h"

static const char *locale;

void cli_set_locale(const char *name) {
  locale = name;
}

GSubprocess *cli_launch(const char *line) {
  g_auto(GStrv) arguments = NULL;
  g_autofree char *command = g_strdup_printf("'%s' %s", g_getenv("FLOWPLAN_CLI"), line);
  g_assert_true(g_shell_parse_argv(command, NULL, &arguments, NULL));

  g_autofree char *folder = scratch_path("");
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_subprocess_launcher_set_cwd(launcher, folder);
  g_subprocess_launcher_setenv(launcher, "LC_ALL", locale ? locale : "C", TRUE);
  g_subprocess_launcher_setenv(launcher, "LOCPATH", g_getenv("FLOWPLAN_TEST_LOCALES"), TRUE);
  return g_subprocess_launcher_spawnv(launcher, (const char *const *)arguments, NULL);
}

static void wait_for(GSubprocess *process, int status, char **output, char **errors) {
  g_assert_true(g_subprocess_communicate_utf8(process, NULL, NULL, output, errors, NULL));
  g_test_message("%s", *errors);
  g_assert_true(g_subprocess_get_if_exited(process));
  g_assert_cmpint(g_subprocess_get_exit_status(process), ==, status);
}

char *cli_finish(GSubprocess *process, int status) {
  g_autofree char *output = NULL;
  g_autofree char *errors = NULL;
  wait_for(process, status, &output, &errors);
  g_assert_true(status == 0 || !*output);
  return status ? g_steal_pointer(&errors) : g_steal_pointer(&output);
}

char *cli_run(const char *line, int status) {
  g_autoptr(GSubprocess) process = cli_launch(line);
  return cli_finish(process, status);
}

void assert_says(const char *line, int status, const char *part) {
  g_autofree char *text = cli_run(line, status);
  assert_contains(text, part);
}

JsonObject *cli_json(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *command = g_strdup_vprintf(format, arguments);
  va_end(arguments);

  g_autofree char *line = g_strconcat(command, " --json", NULL);
  g_autofree char *text = cli_run(line, 0);
  g_autoptr(JsonNode) root = json_from_string(text, NULL);
  return json_node_dup_object(root);
}

char *cli_notes(const char *line) {
  g_autoptr(GSubprocess) process = cli_launch(line);
  g_autofree char *output = NULL;
  char *errors = NULL;
  wait_for(process, 0, &output, &errors);
  return errors;
}
