/* Cuts a stage's job into steps. */
#ifndef FIRTREE_STAGE_STEPS_H
#define FIRTREE_STAGE_STEPS_H

#include "engine/stage.h"

/* Takes the list's memory, and fills it if the arena is open. Each output sums some `partitions`.
 */
void ft_stage_steps_place(Stage *stage, Arena *arena, const float *partitions);

#endif
