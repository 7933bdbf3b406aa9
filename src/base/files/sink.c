#include "base/files/sink.h"

#include "base/files/ledger.h"
#include "base/files/ownership.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#define DRAFT ".planarium-%d-"

enum
{
  BLOCK = 1 << 21, /* a huge page, in which the system may then keep it for those who map the file */
  PACKED_BLOCK = 1 << 16,
  MAX_LINKS = 40,
  WAIT_US = 10000
};

struct PlmSink
{
  char *path;
  char *target, *draft; /* the file behind any links, and its successor; neither if it is written directly */
  int file;
  gboolean replaces;
  mode_t mode;        /* of the file that it replaces */
  XXH3_state_t *hash; /* for the stamp, if it gets one */
  GConverter *gzip;
  PlanariumLimits *limits;
  GError *error;
  char *pending;
  gsize length;
};

static gboolean
fail (const PlmSink *sink, GError **error)
{
  gboolean full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;

  return plm_fail (error, full ? PLANARIUM_ERROR_LIMIT : PLANARIUM_ERROR_INPUT, "%s: cannot be written: %s%s",
                   sink->path, g_strerror (errno), full ? "; make room, or write elsewhere" : "");
}

/* Unlike realpath(), this also follows a link to a file that is not there yet. */
static char *
follow_links (const char *path)
{
  char *target = g_strdup (path);

  for (guint i = 0; i < MAX_LINKS; i++)
    {
      g_autofree char *link = g_file_read_link (target, NULL), *folder = g_path_get_dirname (target);

      if (link == NULL)
        return target;
      g_free (target);
      target = g_path_is_absolute (link) ? g_steal_pointer (&link) : g_build_filename (folder, link, NULL);
    }
  g_free (target);
  errno = ELOOP;
  return NULL;
}

static int
open_draft (PlmSink *sink)
{
  sink->target = follow_links (sink->path);

  g_autofree char *folder = sink->target != NULL ? g_path_get_dirname (sink->target) : NULL;
  if (folder == NULL || g_mkdir_with_parents (folder, 0777) != 0
      || (sink->replaces && access (sink->target, W_OK) != 0))
    return -1;

  g_autofree char *draft = g_strdup_printf ("%s/" DRAFT "XXXXXX", folder, getpid ());
  int file = g_mkstemp_full (draft, O_WRONLY | O_CLOEXEC, sink->replaces ? 0600 : 0666);
  if (file < 0)
    return -1;
  plm_ledger_add_draft (plm_limits_ledger (sink->limits), draft);
  sink->draft = g_steal_pointer (&draft);
  return file;
}

/* A named pipe opens only once it has a reader, and the wait must not hold off the limits. */
static int
open_directly (const PlmSink *sink, gboolean is_pipe)
{
  int file;

  while ((file = open (sink->path, O_WRONLY | O_CLOEXEC | O_NONBLOCK)) < 0 && errno == ENXIO && is_pipe
         && planarium_limits_poll (sink->limits))
    g_usleep (WAIT_US);
  if (file >= 0)
    fcntl (file, F_SETFL, 0);
  return file;
}

PlmSink *
plm_sink_new (const char *path, PlanariumLimits *limits, GError **error)
{
  PlmOutputVerdict verdict = plm_output_check (path, limits, error);
  struct stat status = { 0 };

  if (verdict == PLM_OUTPUT_REFUSED)
    return NULL;

  g_autoptr (PlmSink) sink = g_new0 (PlmSink, 1);
  sink->path = g_strdup (path);
  sink->limits = limits;
  sink->replaces = stat (path, &status) == 0;
  sink->mode = status.st_mode & 0777;
  if (plm_is_standard_output (path))
    sink->file = dup (STDOUT_FILENO);
  else if (sink->replaces && !S_ISREG (status.st_mode))
    sink->file = open_directly (sink, S_ISFIFO (status.st_mode));
  else
    sink->file = open_draft (sink);
  if (sink->file < 0)
    {
      if (limits != NULL && plm_limits_reached (limits))
        plm_limits_check (limits, error);
      else
        fail (sink, error);
      return NULL;
    }
  if (sink->draft != NULL && verdict == PLM_OUTPUT_FREE)
    XXH3_64bits_reset (sink->hash = XXH3_createState ());
  if (g_str_has_suffix (path, ".gz"))
    sink->gzip = G_CONVERTER (g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1));
  sink->pending = g_malloc (BLOCK);
  return g_steal_pointer (&sink);
}

PlmSink *
plm_sink_new_filled (const char *path, const char *contents, gssize length, PlanariumLimits *limits, GError **error)
{
  g_autoptr (PlmSink) sink = plm_sink_new (path, limits, error);

  if (sink == NULL)
    return NULL;
  sink->limits = NULL;
  plm_sink_write (sink, contents, length < 0 ? strlen (contents) : (gsize) length);
  return plm_sink_finish (sink, error) ? g_steal_pointer (&sink) : NULL;
}

/* Many finished sinks may wait to be committed. */
static void
close_sink (PlmSink *sink)
{
  if (sink->file >= 0 && close (sink->file) != 0 && sink->error == NULL)
    fail (sink, &sink->error);
  sink->file = -1;
  g_clear_pointer (&sink->hash, XXH3_freeState);
  g_clear_pointer (&sink->pending, g_free);
  g_clear_object (&sink->gzip);
}

void
plm_sink_free (PlmSink *sink)
{
  close_sink (sink);
  if (sink->draft != NULL)
    unlink (sink->draft);
  g_clear_error (&sink->error);
  g_free (sink->draft);
  g_free (sink->target);
  g_free (sink->path);
  g_free (sink);
}

static void
put (PlmSink *sink, const char *bytes, gsize length)
{
  if (sink->hash != NULL)
    XXH3_64bits_update (sink->hash, bytes, length);
  for (gsize done = 0; done < length && sink->error == NULL && plm_limits_check (sink->limits, &sink->error);)
    {
      gssize n = write (sink->file, bytes + done, length - done);

      if (n < 0 && errno != EINTR)
        fail (sink, &sink->error);
      done += (gsize) MAX (n, 0);
    }
}

static void
flush (PlmSink *sink, gboolean last)
{
  GConverterResult result = G_CONVERTER_CONVERTED;

  if (sink->gzip == NULL)
    put (sink, sink->pending, sink->length);
  for (gsize done = 0, read = 0, written = 0;
       sink->gzip != NULL && sink->error == NULL && (last ? result != G_CONVERTER_FINISHED : done < sink->length);
       done += read)
    {
      char packed[PACKED_BLOCK];

      result =
          g_converter_convert (sink->gzip, sink->pending + done, sink->length - done, packed, PACKED_BLOCK,
                               last ? G_CONVERTER_INPUT_AT_END : G_CONVERTER_NO_FLAGS, &read, &written, &sink->error);
      put (sink, packed, written);
    }
  sink->length = 0;
}

gboolean
plm_sink_write (PlmSink *sink, gconstpointer bytes, gsize length)
{
  for (gsize done = 0, n; done < length && sink->error == NULL; done += n)
    {
      n = MIN (length - done, BLOCK - sink->length);
      memcpy (sink->pending + sink->length, (const char *) bytes + done, n);
      sink->length += n;
      if (sink->length == BLOCK)
        flush (sink, FALSE);
    }
  return sink->error == NULL;
}

gboolean
plm_sink_drain (PlmSink *sink, GString *text)
{
  gboolean fine = plm_sink_write (sink, text->str, text->len);

  g_string_truncate (text, 0);
  return fine;
}

gboolean
plm_sink_finish (PlmSink *sink, GError **error)
{
  flush (sink, TRUE);
  if (sink->hash != NULL)
    plm_output_stamp (sink->file, XXH3_64bits_digest (sink->hash));
  if (sink->error == NULL && sink->draft != NULL && sink->replaces)
    {
      fchmod (sink->file, sink->mode);
      if (fdatasync (sink->file) != 0)
        fail (sink, &sink->error);
    }
  close_sink (sink);
  if (sink->error == NULL)
    return TRUE;
  g_propagate_error (error, g_error_copy (sink->error));
  return FALSE;
}

gboolean
plm_sink_commit (PlmSink *sink, GError **error)
{
  if (sink->draft != NULL && rename (sink->draft, sink->target) != 0)
    return fail (sink, error);
  g_clear_pointer (&sink->draft, g_free);
  return TRUE;
}

void
plm_sinks_sweep (const char *folder, GPid process)
{
  g_autofree char *prefix = g_strdup_printf (DRAFT, process);
  g_autoptr (GDir) files = g_dir_open (folder, 0, NULL);

  for (const char *name; files != NULL && (name = g_dir_read_name (files)) != NULL;)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);

      if (g_str_has_prefix (name, prefix))
        unlink (path);
    }
}
