#include "fp-autosave.h"

#include "fp-file.h"
#include "fp-plan-file.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#define DELAY_MILLISECONDS 1000

/* What the writing thread knows of one window; it is freed by its last request. */
typedef struct {
  char *stem;
  int lock;
  int failed; /* atomic */
} Slot;

struct FpAutosave {
  FpDocument *document;
  Slot *slot;
  guint timer;
  gboolean written, warned;
};

typedef struct {
  Slot *slot;
  FpPlan *plan; /* NULL: remove the copy */
  char *origin;
  gboolean last;
} Request;

/* One thread, so that a removal cannot overtake a write. */
static GThreadPool *writer;

static char *folder(void) {
  return g_build_filename(g_get_user_state_dir(), "flowplan", "recovery", NULL);
}

static int take_lock(const char *stem, int flags) {
  g_autofree char *path = g_strconcat(stem, ".lock", NULL);
  int lock = open(path, O_RDWR | O_CLOEXEC | flags, 0600);
  if (lock >= 0 && flock(lock, LOCK_EX | LOCK_NB) != 0) {
    close(lock);
    return -1;
  }
  return lock;
}

static gboolean write_copy(const Request *request, const char *path) {
  Slot *slot = request->slot;
  g_autofree char *parent = folder();
  g_autoptr(GBytes) bytes = fp_plan_serialize(request->plan);
  if (slot->lock < 0 && g_mkdir_with_parents(parent, 0700) == 0)
    slot->lock = take_lock(slot->stem, O_CREAT);
  /* With its NUL, a shorter origin ends before what is left of a longer one. */
  return slot->lock >= 0 &&
         pwrite(slot->lock, request->origin, strlen(request->origin) + 1, 0) > 0 &&
         fp_file_write(path, bytes, NULL);
}

static void serve(gpointer data, gpointer unused) {
  g_autofree Request *request = data;
  Slot *slot = request->slot;
  g_autofree char *copy = g_strconcat(slot->stem, ".flowplan", NULL);
  g_autofree char *lock = g_strconcat(slot->stem, ".lock", NULL);
  if (request->plan) {
    g_atomic_int_set(&slot->failed, !write_copy(request, copy));
    fp_plan_unref(request->plan);
  } else {
    g_unlink(copy);
    g_unlink(lock);
    if (slot->lock >= 0)
      close(slot->lock);
    slot->lock = -1;
  }
  g_free(request->origin);
  if (request->last) {
    g_free(slot->stem);
    g_free(slot);
  }
}

static void send(Request request) {
  if (!writer)
    writer = g_thread_pool_new(serve, NULL, 1, FALSE, NULL);
  g_thread_pool_push(writer, g_memdup2(&request, sizeof request), NULL);
}

void fp_autosave_finish_writing(void) {
  if (writer)
    g_thread_pool_free(g_steal_pointer(&writer), FALSE, TRUE);
}

static Slot *slot_new(char *stem) {
  return g_memdup2(&(Slot){stem, -1, FALSE}, sizeof(Slot));
}

void fp_autosave_flush(FpAutosave *autosave) {
  FpDocument *document = autosave->document;
  gboolean modified = fp_document_is_modified(document);
  g_clear_handle_id(&autosave->timer, g_source_remove);
  if (g_atomic_int_get(&autosave->slot->failed) && !autosave->warned) {
    autosave->warned = TRUE;
    fp_document_say(document, _("Flowplan cannot keep a recovery copy. Save your work often."),
                    NULL, NULL);
  }
  if (modified)
    send((Request){autosave->slot, fp_plan_ref(fp_document_plan(document)),
                   g_strconcat(document->stamp ? document->stamp : "", "\n",
                               document->path ? document->path : document->title, NULL)});
  else if (autosave->written)
    send((Request){autosave->slot});
  autosave->written = modified;
}

static gboolean on_timer(gpointer data) {
  FpAutosave *autosave = data;
  autosave->timer = 0;
  fp_autosave_flush(autosave);
  return G_SOURCE_REMOVE;
}

static void on_changed(FpAutosave *autosave) {
  if (!fp_document_is_modified(autosave->document))
    fp_autosave_flush(autosave);
  else if (!autosave->timer)
    autosave->timer = g_timeout_add(DELAY_MILLISECONDS, on_timer, autosave);
}

FpAutosave *fp_autosave_new(FpDocument *document) {
  g_autofree char *parent = folder();
  g_autofree char *name = g_uuid_string_random();
  FpAutosave *autosave = g_new(FpAutosave, 1);
  *autosave = (FpAutosave){.document = g_object_ref(document),
                           .slot = slot_new(g_build_filename(parent, name, NULL))};
  g_signal_connect_swapped(document, "file-changed", G_CALLBACK(on_changed), autosave);
  return autosave;
}

void fp_autosave_free(FpAutosave *autosave) {
  g_signal_handlers_disconnect_by_data(autosave->document, autosave);
  g_clear_handle_id(&autosave->timer, g_source_remove);
  send((Request){.slot = autosave->slot, .last = TRUE});
  g_object_unref(autosave->document);
  g_free(autosave);
}

void fp_lost_work_remove(const FpLostWork *work) {
  send((Request){.slot = slot_new(g_strdup(work->stem)), .last = TRUE});
}

static void lost_work_free(gpointer data) {
  FpLostWork *work = data;
  close(work->lock);
  g_clear_pointer(&work->plan, fp_plan_unref);
  g_free(work->origin);
  g_free(work->stamp);
  g_free(work->stem);
  g_free(work);
}

static FpLostWork *claim(const char *copy) {
  g_autofree char *stem = g_strndup(copy, strlen(copy) - strlen(".flowplan"));
  int lock = take_lock(stem, 0);
  if (lock < 0)
    return NULL;
  char text[4096] = "";
  g_autoptr(GBytes) bytes = fp_file_read(copy, NULL);
  char *newline = read(lock, text, sizeof text - 1) > 0 ? strchr(text, '\n') : NULL;
  FpLostWork *work = g_new(FpLostWork, 1);
  *work = (FpLostWork){bytes ? fp_plan_deserialize(bytes, NULL) : NULL,
                       g_strdup(newline ? newline + 1 : _("New plan")),
                       g_strndup(text, newline ? newline - text : 0), g_steal_pointer(&stem), lock};
  if (!work->plan)
    g_clear_pointer(&work, lost_work_free);
  return work;
}

GPtrArray *fp_autosave_find_lost_work(void) {
  GPtrArray *found = g_ptr_array_new_with_free_func(lost_work_free);
  g_autofree char *parent = folder();
  g_autoptr(GDir) entries = g_dir_open(parent, 0, NULL);
  for (const char *name; entries && (name = g_dir_read_name(entries));) {
    g_autofree char *path = g_build_filename(parent, name, NULL);
    FpLostWork *work = g_str_has_suffix(name, ".flowplan") ? claim(path) : NULL;
    if (work)
      g_ptr_array_add(found, work);
  }
  return found;
}
