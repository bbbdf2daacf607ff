#include "plugin/ui/file_row.h"

#include "draw/label.h"
#include "filters/path.h"
#include "plugin/ui/overlay/chooser.h"
#include "plugin/ui/widgets.h"

const TraceStyle file_styles[FILE_COUNT] = {{"A", (Colour)0xb79cff}, {"B", (Colour)0xff9a66}};

static void file_request(View *view, int slot)
{
    view->wants_file = true;
    view->slot = (FileSlot)slot;
}

static void invitation_accept(View *view, int id)
{
    (void)id;
    file_request(view, FILE_A);
}

static void first_step(View *view, int direction)
{
    model_step(&view->model, FILE_A, direction);
}

static void second_step(View *view, int direction)
{
    model_step(&view->model, FILE_B, direction);
}

static void file_wheel(View *view, int slot, double notches)
{
    if (model_cursor(&view->model, (FileSlot)slot)[0]) {
        model_step(&view->model, (FileSlot)slot, notches > 0 ? -1 : 1);
    }
}

static void file_unload(View *view, int slot)
{
    model_load(&view->model, (FileSlot)slot, "");
}

static const Gestures requesting = {.press = file_request, .swallows_next = true};
static const Gestures accepting = {.press = invitation_accept, .swallows_next = true};
static const Gestures browsing = {
    .press = chooser_open, .wheel = file_wheel, .swallows_next = true};
static const Gestures stepping[FILE_COUNT] = {{.press = first_step}, {.press = second_step}};
static const Gestures unloading = {.press = file_unload};

static const struct {
    const char *previous, *next, *unload, *load, *browse, *empty;
} words[FILE_COUNT] = {
    {"The previous filter in the folder.", "The next filter in the folder.", "Unloads the filter.",
     "Opens a filter file.", "Browses for a file.", "No filter"},
    {"The previous second file in its folder.", "The next second file in its folder.",
     "Unloads the second file.", "Opens a second file, to blend with the first.",
     "Browses for a second file.", "No second file"},
};

void file_row_paint(View *view, Box box, FileSlot slot)
{
    const Model *const model = &view->model;
    const char *const path = model->paths[slot];
    const int id = (int)slot;
    const Gestures *const steps = model_cursor(model, slot)[0] ? &stepping[slot] : NULL;
    button_paint(view, box_cut_left(&box, 30, 2),
                 (Push){NULL, ICON_LEFT, steps, -1, words[slot].previous, false});
    button_paint(view, box_cut_left(&box, 30, 6),
                 (Push){NULL, ICON_RIGHT, steps, 1, words[slot].next, false});
    button_paint(view, box_cut_right(&box, 30, 2),
                 (Push){NULL, ICON_CROSS, *path || *model->status.error ? &unloading : NULL, id,
                        words[slot].unload, false});
    button_paint(view, box_cut_right(&box, 68, 6),
                 (Push){"Load…", ICON_NONE, &requesting, id, words[slot].load, false});
    const bool lit = view_spot(view, box, &browsing, id, *path ? path : words[slot].browse) ||
                     (view->dropping && view->slot == slot);
    canvas_fill(view->cr, box, 5, lit ? COLOUR_PANEL : COLOUR_WELL);
    const Box mark = box_cut_left(&box, 34, 0);
    if (model->paths[FILE_B][0]) {
        label_draw(view->cr, mark, (LabelStyle){13, file_styles[slot].colour, ALIGN_CENTRE, true},
                   file_styles[slot].name);
    } else {
        icon_paint(view->cr, mark, ICON_FOLDER, COLOUR_DIM);
    }
    box.width -= 10;
    label_draw(view->cr, box, LABEL_STYLE(13, *path ? COLOUR_TEXT : COLOUR_DIM, ALIGN_LEFT),
               *path ? path_name(path) : words[slot].empty);
}

void invitation_paint(View *view, Box box)
{
    const bool lit = view_spot(view, box, &accepting, 1, NULL) || view->dropping;
    canvas_fill(view->cr, box, 6, COLOUR_WELL);
    canvas_rounded_path(view->cr, box_inset(box, 12, 12), 8);
    cairo_set_dash(view->cr, (const double[]){4, 6}, 2, 0);
    canvas_stroke(view->cr, 1.2, lit ? COLOUR_ACCENT : COLOUR_HOVER, 1);
    cairo_set_dash(view->cr, NULL, 0, 0);
    Box lines = box_inset(box, 24, box.height / 2 - 26);
    label_draw(view->cr, box_cut_top(&lines, 28, 0), LABEL_STYLE(16, COLOUR_TEXT, ALIGN_CENTRE),
               view->dropping && view->slot == FILE_B ? "Let go to make this the second file"
                                                      : "Drop a filter here, or click to load one");
    label_draw(view->cr, lines, LABEL_STYLE(11.5, COLOUR_DIM, ALIGN_CENTRE),
               "Audio files, taps as text or raw, Equalizer APO, AutoEq, REW and jconvolver");
}
