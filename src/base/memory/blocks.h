/* Blocks of sixteen 32-bit items, with AVX-512. A loop over blocks has a portable twin, which gives the same and takes
 * the items that are left over. So both are tested wherever the processor has these instructions. */
#pragma once

#include <glib.h>

enum
{
  PLM_BLOCK = 16
};

/* It is found out once. */
gboolean plm_has_avx512 (void);

/* How many of @n items to take as blocks. */
static inline guint32
plm_blocks_of (guint32 n)
{
  return n >= PLM_BLOCK && plm_has_avx512 () ? n - n % PLM_BLOCK : 0;
}

#ifdef __x86_64__
#include <immintrin.h>

#define PLM_AVX512 __attribute__ ((target ("avx512f,avx512cd,avx512dq,avx512vpopcntdq,bmi,bmi2")))

typedef guint32 PlmBlock __attribute__ ((vector_size (PLM_BLOCK * sizeof (guint32))));

PLM_AVX512 static inline PlmBlock
plm_block_count_from (guint32 first)
{
  return first + (PlmBlock){ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };
}

PLM_AVX512 static inline PlmBlock
plm_block_at (const guint32 *items)
{
  return (PlmBlock) _mm512_loadu_si512 (items);
}

/* The first @n @items, and then zeros. It touches no others. */
PLM_AVX512 static inline PlmBlock
plm_block_first (const guint32 *items, guint32 n)
{
  return (PlmBlock) _mm512_maskz_loadu_epi32 ((__mmask16) _bzhi_u32 (G_MAXUINT32, n), items);
}

PLM_AVX512 static inline void
plm_block_store (guint32 *cells, PlmBlock block)
{
  _mm512_storeu_si512 (cells, (__m512i) block);
}

/* A mask has a bit for each item. */
PLM_AVX512 static inline guint
plm_block_equal (PlmBlock a, PlmBlock b)
{
  return _mm512_cmpeq_epu32_mask ((__m512i) a, (__m512i) b);
}

PLM_AVX512 static inline guint
plm_block_less (PlmBlock a, PlmBlock b)
{
  return _mm512_cmplt_epu32_mask ((__m512i) a, (__m512i) b);
}

/* For each item, the mask of the earlier ones that equal it. */
PLM_AVX512 static inline PlmBlock
plm_block_earlier_equals (PlmBlock block)
{
  return (PlmBlock) _mm512_conflict_epi32 ((__m512i) block);
}

PLM_AVX512 static inline PlmBlock
plm_block_count_bits (PlmBlock block)
{
  return (PlmBlock) _mm512_popcnt_epi32 ((__m512i) block);
}

/* Zero outside the @mask. The @positions are below 2³¹. */
PLM_AVX512 static inline PlmBlock
plm_block_gather (const guint32 *items, PlmBlock positions, guint mask)
{
  return (PlmBlock) _mm512_mask_i32gather_epi32 (_mm512_setzero_si512 (), (__mmask16) mask, (__m512i) positions, items,
                                                 sizeof *items);
}

PLM_AVX512 static inline void
plm_block_scatter (guint32 *cells, PlmBlock positions, PlmBlock block, guint mask)
{
  _mm512_mask_i32scatter_epi32 (cells, (__mmask16) mask, (__m512i) positions, (__m512i) block, sizeof *cells);
}

/* Writes the items of the @mask, and returns how many they are. @cells needs room for a block. */
PLM_AVX512 static inline guint
plm_block_compress (guint32 *cells, PlmBlock block, guint mask)
{
  plm_block_store (cells, (PlmBlock) _mm512_maskz_compress_epi32 ((__mmask16) mask, (__m512i) block));
  return (guint) __builtin_popcount (mask);
}
#endif
