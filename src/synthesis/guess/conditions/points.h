// The values that a template's integers take where both its sides hold on a sample.
#ifndef LINNET_SYNTHESIS_GUESS_CONDITIONS_POINTS_H
#define LINNET_SYNTHESIS_GUESS_CONDITIONS_POINTS_H

#include "analysis/invariants/hull.h"
#include "synthesis/guess/evidence.h"

typedef struct Point {
  const Num *values; // one for each of the evidence's integers
  uint32_t size;     // of the sample
} Point;
typedef VEC(Point) PointVec;

// Points with the same affine hull as the generic fits under `given`, though they may break bounds.
// An empty atom leaves free what any other ties down, so the other fits would hide equations.
PointVec spanning_points(Evidence *evidence, const Pure *given);

// Varied points of all fits under `given`, on their bounds and far from them.
PointVec solution_points(Evidence *evidence, const Pure *given);

// The hull of the points from samples of up to `size` atoms, without the integers in `hidden` and
// the sizes of outputs, unless that is NULL. NULL if there is no such point or no integer.
Hull *hull_of(const Evidence *evidence, const PointVec *points, const VarVec *hidden,
              uint32_t size);

// The equations of that hull, for all sizes.
PureVec equations_of(const Evidence *evidence, const PointVec *points, const VarVec *hidden);

#endif
