/* Errors that users can cause. Our own mistakes are assertions. */
#pragma once

#include <glib.h>

#define PLM_ERROR (plm_error_quark ())

typedef enum
{
  PLM_ERROR_CHECK,       /* answers or counts differ */
  PLM_ERROR_INPUT,       /* bad usage, or a bad query or file */
  PLM_ERROR_UNSUPPORTED, /* valid input that these modules cannot handle */
  PLM_ERROR_LIMIT,       /* a stated limit other than the three below */
  PLM_ERROR_TIMEOUT,
  PLM_ERROR_MEMORY,
  PLM_ERROR_INTERRUPTED,
} PlmErrorCode;

/* Where in a user's text something stands. Lines and columns start at 1; 0 is unknown. */
typedef struct
{
  const char *file;
  guint64 line;
  guint column;
} PlmPlace;

GQuark plm_error_quark (void);

/* Sets @error and returns FALSE, so that a caller can fail in one statement. */
gboolean plm_fail (GError **error, PlmErrorCode code, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* As plm_fail(), for bad input, with FILE:LINE:COLUMN before the message. */
gboolean plm_fail_at (GError **error, PlmPlace place, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* Puts FILE:LINE:COLUMN before the message of an error that is already set. Returns FALSE. */
gboolean plm_error_locate (GError **error, PlmPlace place);

char *plm_place_to_string (PlmPlace place);

/* 1 for a failed check, 2 for bad input, 3 for a limit. */
int plm_error_exit_status (const GError *error);
