/* The window's state and its pointer, apart from any window system.
 *
 * Each painting draws everything from the model, and lists the spots that the pointer can use. */
#ifndef FIRTREE_PLUGIN_UI_VIEW_H
#define FIRTREE_PLUGIN_UI_VIEW_H

#include "draw/plot.h"
#include "plugin/ui/folder.h"
#include "plugin/ui/model.h"

/* The least room, in logical pixels. A larger window zooms, and the plots take what is over. */
enum { VIEW_WIDTH = 840, VIEW_HEIGHT = 520, VIEW_MARGIN = 12, VIEW_GAP = 8, VIEW_SPOTS = 192 };
enum { VIEW_HOLES = 2 };

typedef struct View View;
typedef void Action(View *view, int id);

/* Any may be NULL. */
typedef struct {
    Action *press;
    Action *press_again; /* in a double click; `press` serves where this is NULL */
    Action *press_right;
    Action *release;
    void (*drag)(View *view, int id, double right, double up); /* since the press */
    void (*wheel)(View *view, int id, double notches);
    bool swallows_next; /* a press changes what is here, so a double click must count once */
} Gestures;

typedef struct {
    Box box;
    const Gestures *gestures; /* NULL for no spot */
    int id;
    const char *hint; /* or NULL */
} Spot;

typedef void Painter(View *view, Box box);

/* A place where what moves with the sound shows through all else. */
typedef struct {
    Box box;
    Painter *paint;
} Hole;

typedef enum {
    OVERLAY_NONE,
    OVERLAY_MENU,
    OVERLAY_PRESETS,
    OVERLAY_ENTRY,
    OVERLAY_MESSAGES,
    OVERLAY_CHOOSER
} OverlayKind;

typedef struct {
    OverlayKind kind;
    int port;   /* of a menu or an entry */
    Box anchor; /* and what it sprang from */
    char typed[16];
    double scroll;
    double scroll_most;
    double scroll_ratio; /* of the contents' movement to the bar's */
    Folder folder;
    bool all_files;
    long selected; /* the chooser's row, or -1 */
} Overlay;

/* Keys other than printable ASCII. */
typedef enum { KEY_ESCAPE = 256, KEY_ENTER, KEY_ERASE, KEY_UP, KEY_DOWN, KEY_LEFT, KEY_RIGHT } Key;

/* What a linear-phase equaliser reaches in each channel, kept until its settings change. */
typedef struct {
    float values[MAX_CONTROLS];
    double rate;
    bool known[CHANNEL_COUNT];
    float gain_db[CHANNEL_COUNT][RESPONSE_POINTS];
} Reached;

struct View {
    Model model;
    bool stale; /* needs painting */
    double zoom;
    Box box;
    cairo_t *cr;            /* while painting */
    cairo_surface_t *still; /* the last painting, with its holes */
    Hole holes[VIEW_HOLES];
    size_t hole_count;
    Box probed; /* where the painting follows each move of the pointer */

    Spot spots[VIEW_SPOTS];
    size_t spot_count;
    Spot hot;  /* under the pointer */
    Spot held; /* from a press to its release */
    Spot pressed;
    unsigned long pressed_at; /* milliseconds */
    double pressed_x;
    double pressed_y;
    double x;
    double y;
    double dragged_right;
    double dragged_up;
    double origin[2]; /* what the held spot was at when pressed */
    bool fine;

    Overlay overlay;
    bool dropping; /* a file hovers over the window */
    bool wants_file;
    FileSlot slot;  /* that a dialog, the chooser or a drop is for */
    Box second_row; /* where a drop is for the second file */
    bool shows_phase;
    bool unfolded;  /* the controls that few need are in sight */
    int level_port; /* what dragging a handle up and down changes */
    Plot curve;
    Reached reached;
};

void view_init(View *view, const Variant *variant, HostLink host);
void view_clear(View *view);

/* Sizes and places are in device pixels. */
void view_begin_painting(View *view, cairo_t *cr, int width, int height);
void view_end_painting(View *view);

/* Lists a spot, over those before it. True if it should be lit. */
bool view_spot(View *view, Box box, const Gestures *gestures, int id, const char *hint);

/* Clears a box. Behind it, `paint` will draw on the colour of a well, and far more often. */
void view_hole(View *view, Box box, Painter *paint);

typedef enum { BUTTON_LEFT = 1, BUTTON_RIGHT = 3, BUTTON_WHEEL_UP, BUTTON_WHEEL_DOWN } MouseButton;

void view_move(View *view, double x, double y, bool fine);
void view_press(View *view, MouseButton button, unsigned long milliseconds);
void view_release(View *view);

#endif
