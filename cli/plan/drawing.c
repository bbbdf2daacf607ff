#include <stdio.h>

#include "cli/plan/views.h"
#include "modules/integers.h"

enum { INDENT = 4 };

/* All subfilters of a level have the same shape, so only the last is opened. */
void view_drawing(const char *tree, size_t taps)
{
    Levels levels;
    levels_parse(&levels, tree);
    printf("\nh: %zu tap%s, ", taps, plural(taps));
    for (size_t depth = 0; depth < levels.depth; depth++) {
        const Level *level = &levels.at[depth];
        if (level->coprime) {
            printf("short transform");
        } else {
            printf("F(%zu,%zu) module", level->size, level->size);
        }
        printf(" %s, with %d + %d additions\n", level->name.text, ft_flow_additions(&level->pre),
               ft_flow_additions(&level->post));
        taps = divide_up(taps, level->size);
        for (size_t leaf = 0; leaf < level->leaves; leaf++) {
            const bool last = leaf == level->leaves - 1;
            printf("%*s%s %s: %zu tap%s, ", (int)depth * INDENT, "", last ? "`--" : "|--",
                   level_formula(level, leaf).text, taps, plural(taps));
            if (!last) {
                puts(depth + 1 < levels.depth ? "as below" : "direct form");
            }
        }
    }
    puts("direct form");
}
