#include "fp-row-machines.h"

#include "fp-stages.h"

/* A cell with more names than this is no list of machines. */
#define MAX_LISTED 100

struct FpRowMachines {
  const FpJobReader *reader;
  const FpColumn *groups; /* the work centres, or NULL */
  GHashTable *cells;   /* each text of the machines' column → the names in it, once asked for */
  GHashTable *members; /* a work centre → the names that rows have beside it */
  GRegex *separators;
  GPtrArray *listed;
};

static void add_member(FpRowMachines *self, const char *group, const char *machine) {
  GPtrArray *members = g_hash_table_lookup(self->members, group);
  if (!members) {
    members = g_ptr_array_new();
    g_hash_table_insert(self->members, (gpointer)group, members);
  }
  if (members->len < MAX_LISTED &&
      !g_ptr_array_find_with_equal_func(members, machine, g_str_equal, NULL))
    g_ptr_array_add(members, (gpointer)machine);
}

FpRowMachines *fp_row_machines_new(const FpJobReader *reader) {
  FpRowMachines *self = g_new(FpRowMachines, 1);
  *self = (FpRowMachines){
      .reader = reader,
      .groups = reader->by_role[FP_ROLE_GROUP],
      .cells = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_strfreev),
      .members =
          g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref),
      .separators = g_regex_new("\\s*[;,/|]\\s*|\\s+(?:or|oder)\\s+", G_REGEX_CASELESS, 0, NULL),
      .listed = g_ptr_array_new()};

  for (int row = 0; row < fp_grid_n_rows(reader->grid); row++) {
    const char *cell = fp_reader_cell(reader, row, FP_ROLE_MACHINE);
    g_hash_table_insert(self->cells, (gpointer)cell, NULL);
    if (*cell && self->groups)
      add_member(self, fp_grid_cell(reader->grid, row, self->groups), cell);
  }
  return self;
}

void fp_row_machines_free(FpRowMachines *self) {
  g_hash_table_unref(self->cells);
  g_hash_table_unref(self->members);
  g_regex_unref(self->separators);
  g_ptr_array_unref(self->listed);
  g_free(self);
}

static gboolean is_in_plan(const FpRowMachines *self, const char *name) {
  return fp_plan_find_place(self->reader->base, name).stage >= 0;
}

/* "Wash/Dry" may well be one machine, so with such a sign each part must be known on its own. No
 * machine has a semicolon in its name. */
static gboolean is_a_list(const FpRowMachines *self, const char *cell, char **parts) {
  guint count = g_strv_length(parts), n_known = 0;
  if (count < 2 || count > MAX_LISTED || g_strv_contains((const char *const *)parts, "") ||
      is_in_plan(self, cell))
    return FALSE;

  for (guint i = 0; i < count; i++)
    n_known += g_hash_table_contains(self->cells, parts[i]) || is_in_plan(self, parts[i]);
  return n_known == count || ((n_known > 0 || strchr(cell, ';')) && !strpbrk(cell, ",/"));
}

/* A new array of the names in "[1, 2]" or "['Mill A', 'Mill B']", as programs write a list; NULL
 * for any other cell. */
static char **split_brackets(const char *cell) {
  if (*cell != '[' || !g_str_has_suffix(cell, "]") || strpbrk(cell + 1, "[{"))
    return NULL;

  g_autofree char *inside = g_strndup(cell + 1, strlen(cell) - 2);
  char **names = g_strsplit_set(g_strdelimit(inside, "'\"", ' '), ",;", MAX_LISTED);
  for (char **name = names; *name; name++)
    g_strstrip(*name);
  return names;
}

static char **split_cell(const FpRowMachines *self, const char *cell) {
  char **listed = is_in_plan(self, cell) ? NULL : split_brackets(cell);
  if (listed)
    return listed;

  g_auto(GStrv) parts = g_regex_split_full(self->separators, cell, -1, 0, 0, MAX_LISTED + 1, NULL);
  const char *whole[] = {cell, NULL};
  return g_strdupv(is_a_list(self, cell, parts) ? parts : (char **)whole);
}

static void list_cell(FpRowMachines *self, const char *cell) {
  char **names = g_hash_table_lookup(self->cells, cell);
  if (!names) {
    names = split_cell(self, cell);
    g_hash_table_insert(self->cells, (gpointer)cell, names);
  }

  for (char **name = names; *name; name++)
    if (**name && !g_ptr_array_find_with_equal_func(self->listed, *name, g_str_equal, NULL))
      g_ptr_array_add(self->listed, *name);
}

/* A work centre stands for its machines, unless the plan knows it or the list names none. */
static void list_group(FpRowMachines *self, const char *group) {
  const GPtrArray *members = g_hash_table_lookup(self->members, group);
  if (!members || !*group || is_in_plan(self, group)) {
    list_cell(self, group);
    return;
  }
  for (guint i = 0; i < members->len; i++)
    list_cell(self, members->pdata[i]);
}

const GPtrArray *fp_row_machines_list(FpRowMachines *self, int row) {
  const FpGrid *grid = self->reader->grid;
  g_ptr_array_set_size(self->listed, 0);
  list_cell(self, fp_reader_cell(self->reader, row, FP_ROLE_MACHINE));
  if (self->listed->len == 0 && self->groups)
    list_group(self, fp_grid_cell(grid, row, self->groups));

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (column->role == FP_ROLE_ALTERNATIVE && !fp_cell_is_blank(fp_grid_cell(grid, row, column)))
      list_cell(self, fp_grid_cell(grid, row, column));
  }
  return self->listed;
}
