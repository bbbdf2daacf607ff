#include "bench/plot.h"

#include <math.h>
#include <stdio.h>

enum { WIDTH = 760, HEIGHT = 420, LEFT = 60, RIGHT = 650, TOP = 40, BOTTOM = 370 };

static double x_of(double taps)
{
    return LEFT + (RIGHT - LEFT) * log2(taps / 32) / 14;
}

static double y_of(double cost)
{
    return BOTTOM - (BOTTOM - TOP) * log10(cost) / log10(500);
}

static void draw_axes(FILE *file, const char *title)
{
    static const int costs[] = {1, 2, 5, 10, 20, 50, 100, 200, 500};
    fprintf(file, "<text x='%d' y='24' font-size='15'>%s</text>\n", LEFT, title);
    for (size_t i = 0; i < sizeof costs / sizeof *costs; i++) {
        fprintf(file, "<path d='M%d %.1fH%d' stroke='#ddd'/>", LEFT, y_of(costs[i]), RIGHT);
        fprintf(file, "<text x='%d' y='%.1f' text-anchor='end'>%d</text>\n", LEFT - 8,
                y_of(costs[i]) + 4, costs[i]);
    }
    for (int taps = 32; taps <= 1 << 19; taps *= 4) {
        fprintf(file, "<path d='M%.1f %dV%d' stroke='#ddd'/>", x_of(taps), TOP, BOTTOM);
        fprintf(file, "<text x='%.1f' y='%d' text-anchor='middle'>%d</text>\n", x_of(taps),
                BOTTOM + 18, taps);
    }
    fprintf(file, "<text x='%d' y='%d' text-anchor='middle'>taps</text>\n", (LEFT + RIGHT) / 2,
            BOTTOM + 40);
}

static void draw_curve(FILE *file, const Curve *curve)
{
    fprintf(file, "<polyline fill='none' stroke='%s' stroke-width='2.5'%s points='", curve->colour,
            curve->dashed ? " stroke-dasharray='5 4'" : "");
    for (size_t i = 0; i < curve->count; i++) {
        fprintf(file, "%.1f,%.1f ", x_of(curve->taps[i]), y_of(curve->costs[i]));
    }
    const size_t last = curve->count - 1;
    fprintf(file, "'/><text x='%.1f' y='%.1f' fill='%s' font-weight='bold'>%s</text>\n",
            x_of(curve->taps[last]) + 7, y_of(curve->costs[last]) + 4, curve->colour, curve->name);
}

bool plot_costs(const char *path, const char *title, const Curve *curves, size_t count)
{
    FILE *file = fopen(path, "w");
    if (!file) {
        return false;
    }
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' fill='#333' "
            "font-family='sans-serif' font-size='13'>\n"
            "<rect width='100%%' height='100%%' fill='white'/>\n",
            WIDTH, HEIGHT);
    draw_axes(file, title);
    for (size_t i = 0; i < count; i++) {
        if (curves[i].count > 0) {
            draw_curve(file, &curves[i]);
        }
    }
    fputs("</svg>\n", file);
    const bool written = !ferror(file);
    return fclose(file) == 0 && written;
}
