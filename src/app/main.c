#include "fp-application.h"
#include "fp-locale.h"

int main(int argc, char **argv) {
  fp_locale_init();
  g_autoptr(FpApplication) application = fp_application_new();
  return g_application_run(G_APPLICATION(application), argc, argv);
}
