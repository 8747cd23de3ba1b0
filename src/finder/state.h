// What a finder keeps from one query to the next.
#ifndef LINNET_FINDER_STATE_H
#define LINNET_FINDER_STATE_H

#include "finder/measure.h"

struct Finder {
  Oracle *oracle;
  Traits traits;
  Measures measures;
};

#endif
