/* The policy that shares nothing. With it, a batch shows what the detectors find, and what its queries cost alone. */

#include "plan/policy.h"

const PlmPolicy plm_policy_alone = {
  .module = { &plm_kind_policy, "alone", "Share nothing" },
};
PLM_BUILTIN (plm_policy_alone);
