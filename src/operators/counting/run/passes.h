/* Passes over all the candidates of one variable. They take the candidates block by block, on all threads, in loops
 * that have no branch on the data. */
#pragma once

#include "operators/counting/run/candidates.h"
#include "operators/counting/run/counting.h"

/* In each of these, every candidate of @from is a key of @lists, whose targets are for @to. */

/* A semi-join: keeps the candidates of @to that some candidate of @from leads to. */
void plm_narrow (PlmCounting *counting, PlmCandidates *from, const PlmAdjacency *lists, PlmCandidates *to);

/* Multiplies the weight of each candidate of @from by the weights in its list. With @to_is_whole, every target is known
 * to be a candidate. */
void plm_fold_lists (PlmCounting *counting, PlmCandidates *from, const PlmAdjacency *lists, const PlmCandidates *to,
                     gboolean to_is_whole);

/* The same, by how often it is in its own list. */
void plm_fold_loops (PlmCounting *counting, PlmCandidates *from, const PlmAdjacency *lists);

/* The same, by what a @part makes of its weight in @copy. */
void plm_fold_part (PlmCounting *counting, PlmCandidates *candidates, PlmPart part, const PlmCandidates *copy);

/* Keeps the candidates that pass @test. */
void plm_fold_test (PlmCounting *counting, PlmCandidates *candidates, const PlanariumExpression *test);

/* It may lie in @room. */
static inline PlmWeight
plm_part_weight (mpz_ptr room, const PlmPart *part, PlmWeight count)
{
  return part->kind == PLM_PART_WHOLE      ? count
         : part->kind == PLM_PART_OPTIONAL ? count + (count == 0)
         : part->kind == PLM_PART_POWER
             ? plm_weight_power (room, count - MIN (count, part->taken), part->power, part->falls)
             : (count != 0) == (part->kind == PLM_PART_SEMI);
}

/* The lists of a link between the candidates at its ends, all by their ranks, and each pair once. */
typedef struct
{
  PlmRange *ranges;
  guint32 *entries;
} PlmRankedLists;

/* They live in @arena. */
PlmRankedLists plm_rank_lists (PlmCounting *counting, PlanariumArena *arena, PlmCandidates *from,
                               const PlmAdjacency *lists, const PlmCandidates *to);
