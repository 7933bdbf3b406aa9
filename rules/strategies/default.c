/* The default strategy: everything that helps, together. */

#include <planarium.h>

#define PLANNING                                                                                                       \
  "proportional markov time adaptive adaptive.audit=false adaptive.walks=false adaptive.price=4000 "                   \
  "adaptive.reduce=true"
#define CLOSURES                                                                                                       \
  " fusion simplify idle-loops descendants open-ends seeding seeding.constants=false condition live-states"
#define SHORTCUTS                                                                                                      \
  " negations equalities unnesting unfolding tested-ends disjunction closed-walks value-join index cycles rings"       \
  " first-rows"
#define KERNELS " kernels components bit-vectors both-ends intersection"
#define COUNTS " factorization subtraction separate-aggregates counted-branches derive"
#define TRAVERSALS                                                                                                     \
  " outer-to-inner push-down anti-join reorder outer-join outer-adjacency semi-join late-properties edge-alias nodes"  \
  " tundra"
#define DERIVED " unread-order early-filter early-limit late-derive early-anti-join implied-calls plain-counts"
#define EDGES " different-labels edges-by-ends unused-edges single-edges"
#define MODES " paths-pruned paths-both-ends distinct-ends simple-shortest acyclic-labels unlisted-paths counted-paths"
#define PRUNING " chase description prune guided extents prune.plain-edges=500"
#define SHARING                                                                                                        \
  " cluster languages sub-automata conjunctions seeded-sharing sharing-policy:exact grouped-walk shared-branches"

const PlanariumStrategyModule plm_strategy_default = {
  .module = { .kind = &planarium_kind_strategy, .name = "default", .summary = "Everything that helps, together" },
  .base = "waveguide",
  .modules = PLANNING CLOSURES SHORTCUTS KERNELS COUNTS TRAVERSALS DERIVED EDGES MODES PRUNING SHARING,
};
PLANARIUM_MODULE (plm_strategy_default);
