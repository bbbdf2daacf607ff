#include "plugin/ui/overlay/preset_menu.h"

#include <math.h>
#include <string.h>

#include "draw/label.h"
#include "plugin/ui/overlay/overlay.h"

enum { ROW = 24, PADDING = 8, EDGE = 4 };

void preset_menu_open(View *view, int id)
{
    (void)id;
    overlay_open(view, OVERLAY_PRESETS);
}

static void preset_choose(View *view, int index)
{
    model_apply_preset(&view->model, &menu_presets[index]);
    overlay_close(view, 0);
}

static const Gestures picking = {.press = preset_choose, .swallows_next = true};

static bool is_offered(const View *view, size_t index)
{
    const Variant *const variant = view->model.variant;
    return menu_presets[index].family == variant->family &&
           menu_presets[index].least_inputs <= variant->inputs;
}

/* The first that is offered from `index` on, or the count. */
static size_t next_offered(const View *view, size_t index)
{
    while (index < menu_preset_count && !is_offered(view, index)) {
        index++;
    }
    return index;
}

typedef struct {
    size_t end; /* the next column's first preset */
    double width;
    double height;
} Column;

static Column column_measure(const View *view, size_t first)
{
    const LabelStyle style = LABEL_STYLE(12, COLOUR_TEXT, ALIGN_LEFT);
    const char *const bank = menu_presets[first].bank;
    Column column = {first, label_width(view->cr, style, bank), ROW};
    while (column.end < menu_preset_count && strcmp(menu_presets[column.end].bank, bank) == 0) {
        column.width =
            fmax(column.width, label_width(view->cr, style, menu_presets[column.end].label));
        column.height += ROW;
        column.end = next_offered(view, column.end + 1);
    }
    column.width = ceil(column.width) + 3 * PADDING;
    return column;
}

static void column_paint(View *view, Box box, size_t first, size_t end)
{
    label_draw(view->cr, box_inset(box_cut_top(&box, ROW, 0), PADDING, 0),
               LABEL_STYLE(11, COLOUR_DIM, ALIGN_LEFT), menu_presets[first].bank);
    for (size_t index = first; index < end; index = next_offered(view, index + 1)) {
        const Box row = box_cut_top(&box, ROW, 0);
        if (view_spot(view, row, &picking, (int)index, menu_presets[index].sentence)) {
            canvas_fill(view->cr, row, 4, COLOUR_HOVER);
        }
        label_draw(view->cr, box_inset(row, PADDING, 0), LABEL_STYLE(12, COLOUR_TEXT, ALIGN_LEFT),
                   menu_presets[index].label);
    }
}

void preset_menu_paint(View *view)
{
    const Box anchor = view->overlay.anchor;
    Box box = {anchor.x, anchor.y + anchor.height + 3, 2 * EDGE, 0};
    for (size_t first = next_offered(view, 0); first < menu_preset_count;) {
        const Column column = column_measure(view, first);
        box.width += column.width;
        box.height = fmax(box.height, column.height + 2 * EDGE);
        first = column.end;
    }
    box = overlay_keep_in(box, view->box);
    overlay_ground_paint(view, box, COLOUR_HOVER);
    box = box_inset(box, EDGE, EDGE);
    for (size_t first = next_offered(view, 0); first < menu_preset_count;) {
        const Column column = column_measure(view, first);
        column_paint(view, box_cut_left(&box, column.width, 0), first, column.end);
        first = column.end;
    }
}
