/* A picture of a response: impulse, magnitude and phase under a heading. */
#ifndef FIRTREE_DRAW_SHEET_H
#define FIRTREE_DRAW_SHEET_H

#include <stdio.h>

#include "filters/response.h"

typedef enum { SHEET_SVG, SHEET_PNG } SheetFormat;

/* Returns NULL, or why it failed. Errors of the stream are left for its owner to find. */
const char *sheet_write(FILE *stream, SheetFormat format, const char *title, const char *subtitle,
                        const Response *response);

#endif
