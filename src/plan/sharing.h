/* What several queries could share. Detectors propose views, and say how each query would read them; which of them are
 * worth storing is decided elsewhere, by a policy for a batch and by the plan search for the branches of a union. */
#pragma once

#include "plan/evaluator.h"

/* A distinct body or path of the queries or of their rules, and which of the queries have it. */
typedef struct
{
  union
  {
    gconstpointer object;
    const PlmQuery *body;
    const PlmPath *path;
  };
  GArray *members;   /* positions of queries, ascending */
  guint64 signature; /* of a path */
} PlmSite;

/* The rows of @query, to be stored for the atoms that read @view. */
typedef struct
{
  const PlmQuery *view, *query;
} PlmStored;

typedef struct PlmCandidate PlmCandidate;

/* Something to share. A detector may extend the struct. */
struct PlmCandidate
{
  const PlmQuery *view; /* the common sub-query */
  const PlmPath *path;  /* that it consists of, or NULL if it is no single path */
  GArray *members;      /* that have it, ascending */
  GPtrArray *detectors; /* the modules that found it */

  /* Makes a body read it, or returns the body as it is. The data is the candidate. */
  PlmBodyFunction read;

  /* If it is computed only as far as its readers need it: appends what must be stored for the @n @queries, as they were
   * before they read it, to a GArray of PlmStored. Later entries may read earlier ones. NULL if it is stored whole. */
  void (*define) (PlmCandidate *candidate, const PlmQuery *const *queries, guint n, GArray *stored);

  /* Of a path: the letter that reads it, and pairs of what may be replaced and by what. */
  const PlmPath *reader;
  GPtrArray *spellings;
};

typedef struct
{
  PlmEvaluator *evaluator;
  const PlmQuery *const *queries;
  guint n_queries;
  const char *const *names; /* of the queries, if the trace is to show the search; or NULL */

  GPtrArray *bodies, *paths; /* of PlmSite */
  GPtrArray *clusters;       /* each a list of paths' sites, for the detectors that compare them in pairs */
  GPtrArray *candidates;

  /*< private >*/
  const PlmModule *at_work;
  GHashTable *by_path;
} PlmSharing;

typedef struct
{
  PlmModule module;
  int order; /* lower ones run first */
  void (*detect) (PlmSharing *sharing);
} PlmDetector;

typedef struct
{
  PlmModule module;
  /* Fills in the clusters. Without such a module, all paths are one cluster. */
  void (*cluster) (PlmSharing *sharing);
} PlmClustering;

extern const PlmKind plm_kind_detector, plm_kind_clustering;

/* Runs the strategy's detectors on the @n interned @queries. Returns each PlmCandidate that two or more have, the most
 * promising first, in an order that no estimate affects. All of it lives in the pool's arena. */
GPtrArray *plm_find_candidates (PlmEvaluator *evaluator, const PlmQuery *const *queries, guint n,
                                const char *const *names);

/* For detectors: adds a candidate of @size bytes, which has no members yet. */
PlmCandidate *plm_sharing_add (PlmSharing *sharing, gsize size, const PlmQuery *view, PlmBodyFunction read);

/* The candidate for all pairs of @path, added if it is new. */
PlmCandidate *plm_sharing_add_path (PlmSharing *sharing, const PlmPath *path);

/* Says that @from, which stands in @site, may be replaced by @to, a path with the candidate's reader in it. */
void plm_candidate_add_use (PlmCandidate *candidate, const PlmSite *site, const PlmPath *from, const PlmPath *to);

/* Adds the ascending @more to the ascending @members. */
void plm_members_merge (GArray *members, const GArray *more);

/* The path of an atom, or the letter of a call with two arguments. NULL for other atoms, and for what is never shared
 * as a path: single steps, and paths that have parameters or leave the nodes. */
const PlmPath *plm_shareable_path (PlmPool *pool, const PlmAtom *atom);

/* @query, made to read @candidate wherever it can, in its rules too. */
static inline const PlmQuery *
plm_candidate_apply (PlmCandidate *candidate, const PlmQuery *query)
{
  return plm_query_map_bodies (query, candidate->read, candidate);
}

/* What must be stored, in order, if the @n @queries are to read @candidate: a GArray of PlmStored. */
GArray *plm_candidate_define (PlmCandidate *candidate, const PlmQuery *const *queries, guint n);

/* The path, or else the atoms, as a new string. */
char *plm_print_candidate (const PlmCandidate *candidate);

/* Whether @query or one of its rules reads @view. */
gboolean plm_query_reads (const PlmQuery *query, const PlmQuery *view);
