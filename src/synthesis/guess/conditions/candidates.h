// Candidates for a precondition: what the samples need, and what sets the failing ones apart.
#ifndef LINNET_SYNTHESIS_GUESS_CONDITIONS_CANDIDATES_H
#define LINNET_SYNTHESIS_GUESS_CONDITIONS_CANDIDATES_H

#include "synthesis/guess/conditions/points.h"
#include "synthesis/guess/conditions/precondition.h"

// What the samples show of the integers, under some equations that were chosen beforehand.
typedef struct Survey {
  PointVec spanning, solutions;
  bool has_solutions, may_abduce;
} Survey;

Survey survey_under(Evidence *evidence, const Pure *pins);
// The same under no equations, made only once.
Survey *plain_survey(Evidence *evidence);

// Aims the evidence at the outputs, and sets the conditions to the equations among all others.
void start_with_equations(Evidence *evidence, const Survey *survey, Precondition *found);

// Adds ever bolder conditions, over all but the outputs, until they suffice.
bool strengthen(Evidence *evidence, Survey *survey, Precondition *found);

// Drops the conditions, other than equations, that the samples can do without.
void weaken(Evidence *evidence, Precondition *found);

#endif
