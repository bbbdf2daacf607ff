#include "plugin/ui/overlay/chooser.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "draw/label.h"
#include "filters/path.h"
#include "plugin/ui/overlay/card.h"
#include "plugin/ui/overlay/overlay.h"
#include "plugin/ui/overlay/scroll.h"
#include "plugin/ui/widgets.h"

enum { ROW = 24, ROWS_ABOVE = 6 };
enum { GO_UP, GO_HOME, GO_ALL_FILES };

static void row_select(Overlay *overlay, long row)
{
    overlay->selected = row;
    overlay->scroll = fmax((double)(row - ROWS_ABOVE) * ROW, 0);
}

/* Lists the folder, and brings the entry with this name into sight. */
static void chooser_list(Overlay *overlay, const char *name)
{
    folder_list(&overlay->folder, overlay->all_files);
    row_select(overlay, -1);
    for (size_t row = 0; row < overlay->folder.count; row++) {
        if (strcmp(overlay->folder.entries[row].name, name) == 0) {
            row_select(overlay, (long)row);
        }
    }
}

/* Shows the folder that holds `path`. */
static void chooser_reveal(Overlay *overlay, const char *path)
{
    char copy[PATH_BYTES];
    snprintf(copy, sizeof copy, "%s", path);
    memcpy(overlay->folder.path, copy, sizeof copy);
    path_ascend(overlay->folder.path);
    chooser_list(overlay, path_name(copy));
}

static void chooser_go(View *view, int where)
{
    Overlay *const overlay = &view->overlay;
    if (where == GO_UP) {
        chooser_reveal(overlay, overlay->folder.path);
        return;
    }
    if (where == GO_HOME) {
        const char *const home = getenv("HOME");
        snprintf(overlay->folder.path, PATH_BYTES, "%s", home && *home == '/' ? home : "/");
    }
    overlay->all_files ^= where == GO_ALL_FILES;
    chooser_list(overlay, "");
}

void chooser_open(View *view, int id)
{
    view->slot = (FileSlot)id;
    const char *const cursor = model_cursor(&view->model, view->slot);
    overlay_open(view, OVERLAY_CHOOSER);
    if (cursor[0] == '/') {
        chooser_reveal(&view->overlay, cursor);
    } else {
        chooser_go(view, GO_HOME);
    }
}

static void row_open(View *view, int row)
{
    Overlay *const overlay = &view->overlay;
    char path[PATH_BYTES];
    if (row < 0 || (size_t)row >= overlay->folder.count) {
        return;
    }
    if (!folder_join(&overlay->folder, (size_t)row, path)) {
        snprintf(view->model.notice, STATUS_TEXT, "%s: the path is too long",
                 overlay->folder.entries[row].name);
        overlay_close(view, 0);
    } else if (overlay->folder.entries[row].is_folder) {
        memcpy(overlay->folder.path, path, sizeof path);
        chooser_list(overlay, "");
    } else {
        model_load(&view->model, view->slot, path);
        overlay_close(view, 0);
    }
}

static const Gestures going = {.press = chooser_go};
static const Gestures opening = {.press = row_open, .wheel = scroll_wheel, .swallows_next = true};

static void row_paint(View *view, Box box, Box list, size_t row)
{
    const FolderEntry *const entry = &view->overlay.folder.entries[row];
    const double top = fmax(box.y, list.y);
    const Box seen = {box.x, top, box.width, fmin(box.y + ROW, list.y + list.height) - top};
    const bool selected = view->overlay.selected == (long)row;
    if (view_spot(view, seen, &opening, (int)row, NULL) || selected) {
        canvas_fill(view->cr, box, 4, COLOUR_RAISED);
    }
    icon_paint(view->cr, box_cut_left(&box, 28, 0), entry->is_folder ? ICON_FOLDER : ICON_NONE,
               COLOUR_DIM);
    label_draw(view->cr, box, LABEL_STYLE(12, selected ? COLOUR_ACCENT : COLOUR_TEXT, ALIGN_LEFT),
               entry->name);
}

void chooser_paint(View *view)
{
    const Overlay *const overlay = &view->overlay;
    const Folder *const folder = &overlay->folder;
    Box header;
    const Box box = card_paint(view, &header);
    button_paint(view, box_cut_left(&header, 28, 4),
                 (Push){NULL, ICON_UP, &going, GO_UP, "The folder above.", false});
    button_paint(view, box_cut_left(&header, 56, 10),
                 (Push){.text = "Home", .gestures = &going, .id = GO_HOME});
    button_paint(view, box_cut_right(&header, 72, 10),
                 (Push){"All files", ICON_NONE, &going, GO_ALL_FILES,
                        "Shows files whatever their extension.", overlay->all_files});
    label_draw(view->cr, header, LABEL_STYLE(12, COLOUR_TEXT, ALIGN_LEFT), folder->path);

    canvas_fill(view->cr, box, 5, COLOUR_WELL);
    const Box list = box_inset(box, 4, 4);
    if (folder->count == 0) {
        label_draw(view->cr, list, LABEL_STYLE(12, COLOUR_DIM, ALIGN_CENTRE),
                   folder->error ? strerror(folder->error) : "No filters here");
    }
    scroll_paint(view, list, (double)folder->count * ROW);
    cairo_save(view->cr);
    canvas_clip(view->cr, list);
    for (size_t row = (size_t)(overlay->scroll / ROW); row < folder->count; row++) {
        const double y = (double)row * ROW - overlay->scroll;
        if (y >= list.height) {
            break;
        }
        row_paint(view, (Box){list.x, list.y + y, list.width - 12, ROW}, list, row);
    }
    cairo_restore(view->cr);
}

/* Selects the next entry that starts with a letter. */
static void chooser_seek(Overlay *overlay, char letter)
{
    const size_t count = overlay->folder.count;
    for (size_t step = 0; step < count; step++) {
        const size_t row = ((size_t)(overlay->selected + 1) + step) % count;
        if (strncasecmp(overlay->folder.entries[row].name, &letter, 1) == 0) {
            row_select(overlay, (long)row);
            return;
        }
    }
}

void chooser_key(View *view, int key)
{
    Overlay *const overlay = &view->overlay;
    if (key == KEY_UP && overlay->selected > 0) {
        row_select(overlay, overlay->selected - 1);
    } else if (key == KEY_DOWN && overlay->selected + 1 < (long)overlay->folder.count) {
        row_select(overlay, overlay->selected + 1);
    } else if (key == KEY_ENTER || key == KEY_RIGHT) {
        row_open(view, (int)overlay->selected);
    } else if (key == KEY_ERASE || key == KEY_LEFT) {
        chooser_go(view, GO_UP);
    } else if (key < KEY_ESCAPE) {
        chooser_seek(overlay, (char)key);
    }
}
