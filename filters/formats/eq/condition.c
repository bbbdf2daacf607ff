#include "filters/formats/eq/condition.h"

#include "filters/formats/eq/expression.h"
#include "filters/text/words.h"

/* `at` is NULL for Else. */
static bool enter_branch(const Place *place, const char *at)
{
    Conditions *conditions = place->conditions;
    if (conditions_hold(conditions)) {
        conditions->holding--;
        conditions->seeking = false;
    } else if (conditions->seeking && conditions->holding + 1 == conditions->open) {
        Value value = value_truth(true);
        if (at && !expression_read(place, at, &value)) {
            return false;
        }
        conditions->holding += value_is_true(value);
    }
    return true;
}

static bool follows_if(const Place *place, const char *name)
{
    return place->conditions->open || PLACE_ERROR(place, "this %s follows no If", name);
}

bool read_if(Place *place, const char *at)
{
    Conditions *conditions = place->conditions;
    conditions->line = conditions->open ? conditions->line : place->line;
    conditions->seeking |= conditions_hold(conditions);
    conditions->open++;
    return enter_branch(place, at);
}

bool read_else_if(Place *place, const char *at)
{
    return follows_if(place, "ElseIf") && enter_branch(place, at);
}

bool read_else(Place *place, const char *at)
{
    return follows_if(place, "Else") &&
           (at_end(at) ||
            PLACE_ERROR(place, "Else takes nothing after its colon; is ElseIf meant?")) &&
           enter_branch(place, NULL);
}

bool read_end_if(Place *place, const char *at)
{
    (void)at;
    Conditions *conditions = place->conditions;
    if (!follows_if(place, "EndIf")) {
        return false;
    }
    conditions->holding -= conditions_hold(conditions);
    conditions->open--;
    return true;
}
