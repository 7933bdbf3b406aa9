/* docs/reference/formats.md gives the layout. One function lists the parts for writing and reading alike, so that the
 * two cannot drift apart. A change of what it lists needs a new version, and a branch there for the old ones. */

#include "formats/snapshot/snapshot.h"

#include "base/memory/pages.h"
#include "formats/input.h"
#include "formats/save.h"
#include "formats/snapshot/migrate.h"
#include "graph/build/copy.h"
#include "graph/statistics/statistics.h"
#include "graph/statistics/summaries.h"

#define MAGIC "\x89PLM\r\n\x1a\n"

enum
{
  VERSION = 2,
  BYTE_ORDER_MARK = 0x01020304,
  ALIGNMENT = 8,
  CHUNK = 1 << 16, /* is hashed by itself, so that threads can share the work */
  MAX_THREADS = 4,
  CHUNKS_PER_THREAD = 128,
  MAX_PAIRED_LABELS = 32,
  PAIR_BUDGET = 1 << 28 /* look-ups */
};

typedef struct
{
  char magic[8];
  guint32 version, byte_order;
} Header;

typedef struct
{
  guint64 length; /* of all that precedes */
  guint64 checksum;
} Trailer;

typedef struct
{
  PlmSide a, b;
  guint32 middle, one, two, unused;
  guint64 walks;
} Pair;

/* These structs are stored as they are. */
G_STATIC_ASSERT (sizeof (PlmIndexWord) == 8 && sizeof (PlmDecimal) == 16 && sizeof (PlmWording) == 24
                 && sizeof (Pair) == 32);

typedef struct
{
  guint32 version;
  gsize offset;

  /* To write: */
  PlmSink *sink;
  GByteArray *chunk;
  GArray *hashes;

  /* To read: */
  const char *bytes;
  gsize length;
  gboolean broken;

  guint32 *max_degrees;
  guint32 n_pairs;
  Pair *pairs;
} Transfer;

static void
end_chunk (Transfer *transfer)
{
  g_array_append_vals (transfer->hashes,
                       &(guint64){ plm_hash_text ((const char *) transfer->chunk->data, transfer->chunk->len) }, 1);
  plm_sink_write (transfer->sink, transfer->chunk->data, transfer->chunk->len);
  g_byte_array_set_size (transfer->chunk, 0);
}

static void
put (Transfer *transfer, const guint8 *bytes, gsize length)
{
  for (gsize done = 0, n; done < length; done += n)
    {
      n = MIN (length - done, CHUNK - transfer->chunk->len);
      if (g_byte_array_append (transfer->chunk, bytes + done, (guint) n)->len == CHUNK)
        end_chunk (transfer);
    }
}

/* Writes the @n @items and returns them, or returns where they lie. Past the end, that is NULL. */
static gpointer
move (Transfer *transfer, gconstpointer items, guint64 n, gsize item_size)
{
  gsize start = transfer->offset, size = n * item_size, padding = -size % ALIGNMENT;

  if (transfer->sink != NULL)
    {
      put (transfer, items, size);
      put (transfer, (const guint8[ALIGNMENT]){ 0 }, padding);
    }
  else if (transfer->broken || n > (transfer->length - start) / item_size)
    {
      transfer->broken = TRUE;
      return NULL;
    }
  transfer->offset += size + padding;
  return (gpointer) (transfer->sink != NULL ? items : transfer->bytes + start);
}

static guint64
move_number (Transfer *transfer, guint64 number)
{
  const guint64 *stored = move (transfer, &number, 1, sizeof number);

  return stored != NULL ? *stored : 0;
}

/* They work on copies, so that writing leaves the graph alone. */
#define NUMBER(field) ((field) = (__typeof__ (field)) move_number (transfer, (guint64) (field)))
#define ARRAY(field, n) ((field) = move (transfer, (field), (n), sizeof *(field)))

static PlanariumDictionary
move_dictionary (Transfer *transfer, PlanariumDictionary dictionary)
{
  NUMBER (dictionary.count);
  NUMBER (dictionary.n_slots);
  ARRAY (dictionary.starts, (guint64) dictionary.count + 1);
  ARRAY (dictionary.hashes, dictionary.count);
  ARRAY (dictionary.slots, dictionary.n_slots);
  ARRAY (dictionary.bytes, dictionary.starts != NULL ? dictionary.starts[dictionary.count] : 0);
  return dictionary;
}

static PlmIndex
move_index (Transfer *transfer, PlmIndex index)
{
  NUMBER (index.n_entries);
  NUMBER (index.n_keys);
  NUMBER (index.first_word);
  if (NUMBER (index.n_words) > 0)
    {
      ARRAY (index.words, index.n_words);
      ARRAY (index.starts, (guint64) index.n_keys + 1);
    }
  else
    ARRAY (index.keys, index.n_entries);
  return index;
}

static PlmAdjacency
move_adjacency (Transfer *transfer, PlmAdjacency side)
{
  NUMBER (side.has_parallel);
  side.index = move_index (transfer, side.index);
  ARRAY (side.targets, side.index.n_entries);
  return side;
}

static PlmLabel
move_label (Transfer *transfer, PlmLabel label)
{
  NUMBER (label.first_edge);
  NUMBER (label.name);
  label.sides[PLANARIUM_FORWARD] = move_adjacency (transfer, label.sides[PLANARIUM_FORWARD]);
  label.sides[PLANARIUM_BACKWARD] = move_adjacency (transfer, label.sides[PLANARIUM_BACKWARD]);
  return label;
}

static PlmColumn
move_column (Transfer *transfer, PlmColumn column)
{
  NUMBER (column.first);
  NUMBER (column.length);
  NUMBER (column.n_numbers);
  NUMBER (column.n_texts);
  NUMBER (column.n_distinct);
  if (transfer->version > 1 && move_number (transfer, column.owners != NULL))
    {
      column.index = move_index (transfer, column.index);
      ARRAY (column.owners, column.index.n_entries);
    }
  column.n_cells = column.owners != NULL ? column.index.n_entries : column.length;
  column.n_owners = column.owners != NULL ? column.index.n_keys : column.n_numbers + column.n_texts;
  column.has_several = column.index.n_keys < column.index.n_entries;
  ARRAY (column.values, column.n_cells);
  if (transfer->version > 1 && NUMBER (column.flags_seen) != 0)
    ARRAY (column.flags, column.n_cells);
  return column;
}

static PlmProperty
move_property (Transfer *transfer, PlmProperty property)
{
  NUMBER (property.name);
  property.nodes = move_column (transfer, property.nodes);
  property.edges = move_column (transfer, property.edges);
  return property;
}

static PlmWordings
move_wordings (Transfer *transfer, PlmWordings wordings)
{
  NUMBER (wordings.n_entries);
  NUMBER (wordings.n_bytes);
  ARRAY (wordings.entries, wordings.n_entries);
  ARRAY (wordings.bytes, wordings.n_bytes);
  return wordings;
}

static PlanariumGraph
move_graph (Transfer *transfer, PlanariumGraph graph, PlanariumArena *arena)
{
  NUMBER (graph.n_nodes);
  NUMBER (graph.n_edges);
  NUMBER (graph.root);
  NUMBER (graph.has_literals);
  graph.names = move_dictionary (transfer, graph.names);
  graph.label_names = move_dictionary (transfer, graph.label_names);
  graph.keys = move_dictionary (transfer, graph.keys);
  graph.values = move_dictionary (transfer, graph.values);
  ARRAY (graph.decimals, graph.values.count);
  if (transfer->broken)
    return graph;

  PlmLabel *labels = planarium_arena_make (arena, PlmLabel, graph.label_names.count);
  for (guint32 i = 0; i < graph.label_names.count; i++)
    labels[i] = move_label (transfer, (transfer->sink != NULL ? graph.labels : labels)[i]);
  graph.labels = labels;

  PlmProperty *properties = planarium_arena_make (arena, PlmProperty, graph.keys.count);
  for (guint32 i = 0; i < graph.keys.count; i++)
    properties[i] = move_property (transfer, (transfer->sink != NULL ? graph.properties : properties)[i]);
  graph.properties = properties;
  if (transfer->version > 1)
    graph.wordings = move_wordings (transfer, graph.wordings);
  ARRAY (transfer->max_degrees, (guint64) 2 * graph.label_names.count);
  NUMBER (transfer->n_pairs);
  ARRAY (transfer->pairs, transfer->n_pairs);
  return graph;
}

typedef struct
{
  guint64 name_bytes, record_bytes;
  const char *name, *records;
} Summary;

static Summary
move_summary (Transfer *transfer, Summary summary)
{
  NUMBER (summary.name_bytes);
  NUMBER (summary.record_bytes);
  ARRAY (summary.name, summary.name_bytes);
  ARRAY (summary.records, summary.record_bytes);
  return summary;
}

/* They fill what is left of the file. Each has a version of its own, in its name. */
static void
write_summaries (Transfer *transfer, const PlanariumGraph *graph)
{
  g_autoptr (GPtrArray) summaries = plm_summaries_list (graph);

  for (guint i = 0; i < summaries->len; i++)
    {
      const PlmSummary *own = summaries->pdata[i];

      move_summary (transfer, (Summary){ strlen (own->name), g_bytes_get_size (own->records), own->name,
                                         g_bytes_get_data (own->records, NULL) });
    }
}

static void
read_summaries (Transfer *transfer, const PlanariumGraph *graph)
{
  while (transfer->offset < transfer->length)
    {
      Summary summary = move_summary (transfer, (Summary){ 0 });

      if (transfer->broken)
        return;

      g_autofree char *name = g_strndup (summary.name, summary.name_bytes);
      g_autoptr (GBytes) records = g_bytes_new_static (summary.records, summary.record_bytes);
      plm_summaries_set (graph, name, records);
    }
}

static guint64
checksum_of (const guint64 *hashes, gsize n)
{
  return plm_hash_text ((const char *) hashes, n * sizeof *hashes);
}

/* The pairs of the largest labels, as far as a budget allows. The others are cheap, and are counted on demand. */
static void
gather_statistics (PlmSaving *saving, Transfer *transfer)
{
  const PlanariumGraph *graph = saving->graph;
  guint32 n_sides = 2 * plm_graph_n_labels (graph), n_paired = MIN (n_sides, 2 * MAX_PAIRED_LABELS);
  guint64 *order = planarium_arena_make (saving->arena, guint64, n_sides), spent = 0;

  transfer->max_degrees = planarium_arena_make (saving->arena, guint32, n_sides);
  transfer->pairs = planarium_arena_make (saving->arena, Pair, (gsize) n_paired * n_paired);
  for (PlmSide side = 0; side < n_sides && planarium_limits_poll (saving->limits); side++)
    {
      transfer->max_degrees[side] = plm_statistics_max_degree (graph, side);
      order[side] = planarium_pack (~plm_side_edges (graph, side), side);
    }
  planarium_sort (order, NULL, n_sides);
  for (guint32 i = 0; i < n_paired; i++)
    for (guint32 j = 0; j <= 2 * i && spent < PAIR_BUDGET && planarium_limits_poll (saving->limits); j++)
      {
        PlmSide a = planarium_low (order[j % 2 == 0 ? i : j / 2]), b = planarium_low (order[j % 2 == 0 ? j / 2 : i]);
        PlmPairStatistics pair = plm_statistics_pair (graph, a, b);

        transfer->pairs[transfer->n_pairs++] = (Pair){ a, b, pair.middle, pair.one, pair.two, 0, pair.walks };
        spent += MIN (plm_side_targets (graph, a), plm_side_sources (graph, b));
      }
}

static gboolean
save_snapshot (PlmSaving *saving, GError **error)
{
  g_autoptr (GByteArray) chunk = g_byte_array_sized_new (CHUNK);
  Transfer transfer = { VERSION, 0, plm_saving_open (saving, saving->path, error), chunk,
                        planarium_arena_array (saving->arena, sizeof (guint64)) };

  if (transfer.sink == NULL)
    return FALSE;
  gather_statistics (saving, &transfer);
  move (&transfer, &(Header){ MAGIC, VERSION, BYTE_ORDER_MARK }, 1, sizeof (Header));
  move_graph (&transfer, *saving->graph, saving->arena);
  write_summaries (&transfer, saving->graph);
  if (chunk->len > 0)
    end_chunk (&transfer);
  plm_sink_write (
      transfer.sink,
      &(Trailer){ transfer.offset, checksum_of ((const guint64 *) transfer.hashes->data, transfer.hashes->len) },
      sizeof (Trailer));
  return TRUE;
}

const PlmSaver plm_saver_snapshot = {
  .module = { .kind = &plm_kind_saver, .name = "snapshot", .summary = "A snapshot, which opens at once" },
  .suffix = ".plm",
  .save = save_snapshot,
};
PLANARIUM_MODULE (plm_saver_snapshot);

typedef struct
{
  PlmSpan all;
  gsize next, n_chunks;
  guint64 *hashes;
} Hashing;

static gpointer
hash_chunks (gpointer data)
{
  Hashing *hashing = data;

  for (gsize first;
       (first = __atomic_fetch_add (&hashing->next, CHUNKS_PER_THREAD, __ATOMIC_RELAXED)) < hashing->n_chunks;)
    for (gsize i = first; i < MIN (first + CHUNKS_PER_THREAD, hashing->n_chunks); i++)
      hashing->hashes[i] = plm_hash_text (hashing->all.text + i * CHUNK, MIN (hashing->all.length - i * CHUNK, CHUNK));
  return NULL;
}

static guint64
compute_checksum (PlmSpan all)
{
  gsize n_chunks = (all.length + CHUNK - 1) / CHUNK;
  g_autofree guint64 *hashes = g_new0 (guint64, n_chunks);
  Hashing hashing = { all, 0, n_chunks, hashes };
  GThread *threads[MAX_THREADS] = { NULL };

  for (gsize i = 1; i < MIN (g_get_num_processors (), MAX_THREADS) && i * CHUNKS_PER_THREAD < n_chunks; i++)
    threads[i] = g_thread_try_new ("checksum", hash_chunks, &hashing, NULL);
  hash_chunks (&hashing);
  for (gsize i = 1; i < MAX_THREADS; i++)
    g_clear_pointer (&threads[i], g_thread_join);
  return checksum_of (hashes, n_chunks);
}

gboolean
plm_is_snapshot (const char *bytes, gsize length)
{
  return length >= strlen ("?PLM") && memcmp (bytes, MAGIC, strlen ("?PLM")) == 0;
}

static gboolean
refuse (const char *path, const char *fault, GError **error)
{
  return plm_fail_at (error, (PlmPlace){ path },
                      "this snapshot %s; copy it again, or make it anew with `planarium convert`", fault);
}

static gboolean
check (PlmSpan file, const char *path, GError **error)
{
  Header header;
  Trailer trailer;

  if (file.length < sizeof header + sizeof trailer)
    return refuse (path, "is cut short", error);
  memcpy (&header, file.text, sizeof header);
  memcpy (&trailer, file.text + file.length - sizeof trailer, sizeof trailer);
  if (memcmp (header.magic, MAGIC, sizeof header.magic) != 0)
    return refuse (path, "is damaged, or is no snapshot", error);
  if (header.byte_order == GUINT32_SWAP_LE_BE (BYTE_ORDER_MARK))
    return refuse (path, "was made on a machine with another byte order", error);
  if (header.version > VERSION)
    return plm_fail_at (
        error, (PlmPlace){ path },
        "this snapshot is damaged or has version %u, and this release reads up to version %d; use a later release",
        header.version, VERSION);
  if (trailer.length != file.length - sizeof trailer || trailer.length % ALIGNMENT != 0)
    return refuse (path, "is cut short or damaged", error);
  return compute_checksum ((PlmSpan){ file.text, trailer.length }) == trailer.checksum
         || refuse (path, "is damaged: its checksum does not match", error);
}

static void
restore_statistics (PlanariumGraph *graph, const Transfer *transfer)
{
  graph->statistics = plm_statistics_new (graph);
  for (PlmSide side = 0; side < 2 * plm_graph_n_labels (graph); side++)
    plm_statistics_set_max_degree (graph, side, transfer->max_degrees[side]);
  for (const Pair *pair = transfer->pairs; pair < transfer->pairs + transfer->n_pairs; pair++)
    plm_statistics_set_pair (graph, pair->a, pair->b,
                             (PlmPairStatistics){ pair->middle, pair->one, pair->two, pair->walks });
}

PlanariumGraph *
plm_snapshot_open (GBytes *bytes, const char *path, GError **error)
{
  PlmSpan file = { g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) };

  plm_advise_scattered (file.text, file.length);
  if (!check (file, path, error))
    return NULL;

  PlanariumArena *arena = planarium_arena_new ();
  g_autoptr (PlanariumGraph) graph = planarium_arena_make (arena, PlanariumGraph, 1);
  Transfer transfer = { ((const Header *) file.text)->version, sizeof (Header), .bytes = file.text,
                        .length = file.length - sizeof (Trailer) };

  planarium_arena_adopt (arena, g_bytes_ref (bytes), (GDestroyNotify) g_bytes_unref);
  *graph = move_graph (&transfer, (PlanariumGraph){ arena }, arena);
  if (!transfer.broken)
    {
      restore_statistics (graph, &transfer);
      read_summaries (&transfer, graph);
    }
  if (transfer.broken)
    {
      refuse (path, "is damaged", error);
      return NULL;
    }
  return transfer.version == 1 ? plm_snapshot_migrate (g_steal_pointer (&graph), error) : g_steal_pointer (&graph);
}

static gboolean
recognizes (const PlanariumInput *input)
{
  return plm_is_snapshot (input->bytes, input->length) || plm_name_fits (input->name, "*.plm");
}

/* Beside other sources, a snapshot is copied like any file. Alone, it never comes here. */
static gboolean
read_snapshot (const PlanariumInput *input, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (input->bytes, input->length);
  g_autoptr (PlanariumGraph) graph = plm_snapshot_open (bytes, input->path, error);

  return graph != NULL
         && (plm_copy_graph (input->builder, graph, (PlmOmitted){ 0 }, NULL, input->limits, error)
             || plm_error_locate (error, (PlmPlace){ input->path }));
}

const PlanariumReaderModule plm_reader_snapshot = {
  .module = { .kind = &planarium_kind_reader, .name = "snapshot", .summary = "Snapshots" },
  .recognizes = recognizes,
  .read = read_snapshot,
  .names = "*.plm",
};
PLANARIUM_MODULE (plm_reader_snapshot);
