// An array of a model as a row of cells, in plain text.
#ifndef LINNET_API_VIEWS_MODEL_ROWS_H
#define LINNET_API_VIEWS_MODEL_ROWS_H

#include "api/views/abridge.h"

// For passages that abridge_row has put together. Appends whole lines, each after a margin.
void show_row(Text *text, const CellIndex *cells, const Passage *passages, uint32_t count,
              const char *first_margin, const char *margin);

#endif
