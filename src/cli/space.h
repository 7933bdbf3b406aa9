/* What the files of `space` share. */
#pragma once

#include "cli/cli.h"
#include "optimizer/picasso.h"

/* Paints @picasso over the two @axes, and reports as a PlmQueryHandler does. */
gboolean plm_cli_plan_diagram (PlmCli *cli, const PlmWorkItem *item, PlmPicasso picasso, const char *const *axes,
                               GString *out, GError **error);
