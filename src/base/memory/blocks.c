#include "base/memory/blocks.h"

#include "base/memory/simd.h"

/* BF16 is not used. It rules out the older processors, whose gathers microcode has made slow. */
static gboolean
find_avx512 (void)
{
#ifdef __x86_64__
  return plm_has_avx2 () && __builtin_cpu_supports ("avx512vpopcntdq") && __builtin_cpu_supports ("avx512bf16");
#else
  return FALSE;
#endif
}

gboolean
plm_has_avx512 (void)
{
  static gsize constant; /* a fact about the machine, plus 1 */

  if (g_once_init_enter (&constant))
    g_once_init_leave (&constant, 1 + (gsize) find_avx512 ());
  return constant > 1;
}
