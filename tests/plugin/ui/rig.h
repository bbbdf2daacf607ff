/* A view without a window, and a host that notes what the view asks of it. */
#ifndef FIRTREE_TESTS_PLUGIN_UI_RIG_H
#define FIRTREE_TESTS_PLUGIN_UI_RIG_H

#include "plugin/ui/scene.h"

typedef struct {
    View view;
    cairo_surface_t *image;
    double zoom;
    unsigned long clock; /* milliseconds */
    LV2_URID_Map map;
    const char *uris[64];
    LV2UI_Touch touch;
    LV2UI_Request_Value request; /* its function starts as NULL */
    float ports[MAX_CONTROLS];
    int held[MAX_CONTROLS];
    char loaded[PATH_BYTES];
    FileSlot slot; /* that it was for */
    int loads;
    FeedWish wish; /* the latest */
    int wishes;
} Rig;

Rig *rig_open(const char *uri, double zoom);
void rig_close(Rig *rig);
void rig_paint(Rig *rig);

/* As the plugin would send them. The view is painted afterwards. */
void rig_send_file(Rig *rig, const char *path);
void rig_send_path(Rig *rig, FileSlot slot, const char *path);
void rig_send_data(Rig *rig, LV2_URID type, const void *bytes, size_t size);
void rig_send_filter(Rig *rig, const float *taps, size_t length); /* its status and response */

/* A feed is not painted until a refresh, which does only what the window would. */
void rig_send_feed(Rig *rig, const Feed *feed);
void rig_refresh(Rig *rig);

bool rig_has_spot(const Rig *rig, const char *hint);

/* Moves to the middle of the spot with this id, whose hint holds `hint`. */
void rig_point(Rig *rig, const char *hint, int id);
void rig_point_at_port(Rig *rig, int port);

/* Points, and clicks the left button. */
void rig_press(Rig *rig, const char *hint, int id);

/* All act where the pointer is. A drag is in logical pixels. */
void rig_click(Rig *rig, MouseButton button);
void rig_double_click(Rig *rig);
void rig_drag(Rig *rig, double right, double up, bool fine);
void rig_type(Rig *rig, const char *text, Key last);

/* The pixels within a box that are close to a colour. */
int rig_count(Rig *rig, Box box, Colour colour);

#endif
