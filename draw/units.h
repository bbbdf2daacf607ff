/* Quantities as short text for people. The decimal mark is that of the thread's locale. */
#ifndef FIRTREE_DRAW_UNITS_H
#define FIRTREE_DRAW_UNITS_H

typedef struct {
    char text[32];
} Figure;

Figure figure_hertz(double hertz);
Figure figure_seconds(double seconds);
Figure figure_decibels(double decibels);
Figure figure_degrees(double degrees);

/* "1 tap", "2 taps". */
Figure figure_count(unsigned count, const char *noun);

#endif
