#include "tests/plugin/ui/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/reference.h"
#include "tests/support/test.h"

static LV2_URID uri_map(LV2_URID_Map_Handle handle, const char *uri)
{
    Rig *rig = handle;
    LV2_URID id = 1;
    while (rig->uris[id] && strcmp(rig->uris[id], uri) != 0) {
        id++;
    }
    rig->uris[id] = uri;
    return id;
}

static void port_touch(LV2UI_Feature_Handle handle, uint32_t port, bool held)
{
    Rig *rig = handle;
    const uint32_t number = variant_control_on(rig->view.model.variant, port);
    assert_int_not_equal(number, NO_CONTROL);
    rig->held[number] += held ? 1 : -1;
    assert_in_range(rig->held[number], 0, 1);
}

static void port_write(LV2UI_Controller controller, uint32_t port, uint32_t size, uint32_t format,
                       const void *buffer)
{
    Rig *rig = controller;
    if (format == 0) {
        port = variant_control_on(rig->view.model.variant, port);
        const Control *control = variant_control(rig->view.model.variant, port);
        assert_non_null(control);
        assert_int_equal(size, sizeof(float));
        assert_int_equal(rig->held[port], 1);
        rig->ports[port] = *(const float *)buffer;
        assert_true(rig->ports[port] >= control->least && rig->ports[port] <= control->most);
        return;
    }
    const Uris *uris = &rig->view.model.uris;
    size_t length = 0;
    const void *wish = message_read_data(uris, buffer, uris->listen, &length);
    if (wish) {
        assert_int_equal(length, sizeof rig->wish);
        memcpy(&rig->wish, wish, length);
        rig->wishes++;
        return;
    }
    rig->slot = message_read_file(uris, buffer, FILE_B, &length) ? FILE_B : FILE_A;
    const char *path = message_read_file(uris, buffer, rig->slot, &length);
    assert_non_null(path);
    snprintf(rig->loaded, sizeof rig->loaded, "%.*s", (int)length, path);
    rig->loads++;
}

Rig *rig_open(const char *uri, double zoom)
{
    Rig *rig = must_calloc(1, sizeof *rig);
    rig->zoom = zoom;
    rig->map = (LV2_URID_Map){rig, uri_map};
    rig->touch = (LV2UI_Touch){rig, port_touch};
    rig->image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(VIEW_WIDTH * zoom),
                                            (int)(VIEW_HEIGHT * zoom));
    view_init(
        &rig->view, variant_find(uri),
        (HostLink){port_write, rig, &rig->map, &rig->touch, &rig->request, "/lv2/firtree.lv2/"});
    memcpy(rig->ports, rig->view.model.values, sizeof rig->ports);
    rig_paint(rig);
    return rig;
}

void rig_close(Rig *rig)
{
    view_clear(&rig->view);
    for (int port = 0; port < MAX_CONTROLS; port++) {
        assert_int_equal(rig->held[port], 0);
    }
    cairo_surface_destroy(rig->image);
    free(rig);
}

void rig_paint(Rig *rig)
{
    cairo_t *cr = cairo_create(rig->image);
    scene_paint(&rig->view, cr, cairo_image_surface_get_width(rig->image),
                cairo_image_surface_get_height(rig->image));
    assert_int_equal(cairo_status(cr), CAIRO_STATUS_SUCCESS);
    assert_below(rig->view.spot_count, VIEW_SPOTS);
    cairo_destroy(cr);
}

static LV2_Atom_Forge forge_begin(Rig *rig)
{
    LV2_Atom_Forge forge;
    lv2_atom_forge_init(&forge, &rig->map);
    lv2_atom_forge_set_buffer(&forge, must_calloc(1, NOTIFY_BYTES), NOTIFY_BYTES);
    return forge;
}

static void forge_send(Rig *rig, LV2_Atom_Forge *forge)
{
    Model *model = &rig->view.model;
    assert_true(model_receive(model, PORT_NOTIFY, forge->offset, model->uris.atom_event_transfer,
                              forge->buf));
    free(forge->buf);
    rig_paint(rig);
}

void rig_send_file(Rig *rig, const char *path)
{
    rig_send_path(rig, FILE_A, path);
}

void rig_send_path(Rig *rig, FileSlot slot, const char *path)
{
    LV2_Atom_Forge forge = forge_begin(rig);
    assert_true(message_write_file(&forge, &rig->view.model.uris, slot, path));
    forge_send(rig, &forge);
}

void rig_send_data(Rig *rig, LV2_URID type, const void *bytes, size_t size)
{
    LV2_Atom_Forge forge = forge_begin(rig);
    assert_true(message_write_data(&forge, &rig->view.model.uris, type, bytes, size));
    forge_send(rig, &forge);
}

void rig_send_feed(Rig *rig, const Feed *feed)
{
    Model *model = &rig->view.model;
    LV2_Atom_Forge forge = forge_begin(rig);
    assert_true(message_write_data(&forge, &model->uris, model->uris.feed, feed, feed_size(feed)));
    assert_false(model_receive(model, PORT_NOTIFY, forge.offset, model->uris.atom_event_transfer,
                               forge.buf));
    free(forge.buf);
}

void rig_refresh(Rig *rig)
{
    if (rig->view.model.moving) {
        cairo_t *cr = cairo_create(rig->image);
        scene_refresh(&rig->view, cr);
        assert_int_equal(cairo_status(cr), CAIRO_STATUS_SUCCESS);
        cairo_destroy(cr);
    }
}

void rig_send_filter(Rig *rig, const float *taps, size_t length)
{
    static Response response;
    static Status status = {.state = STATUS_READY, .rate = 48000};
    firtree_filter filter = FIRTREE_FILTER_INIT;
    filter.paths = &(firtree_path){0, 0, taps, length};
    filter.path_count = 1;
    assert_true(response_measure(&filter, status.rate, &response));
    status.taps = (uint32_t)length;
    rig_send_data(rig, rig->view.model.uris.status, &status, sizeof status);
    rig_send_data(rig, rig->view.model.uris.response, &response, response_size(&response));
}

bool rig_has_spot(const Rig *rig, const char *hint)
{
    bool found = false;
    for (const Spot *spot = rig->view.spots; spot < rig->view.spots + rig->view.spot_count;
         spot++) {
        found |= spot->hint && strstr(spot->hint, hint);
    }
    return found;
}

void rig_press(Rig *rig, const char *hint, int id)
{
    rig_point(rig, hint, id);
    rig_click(rig, BUTTON_LEFT);
}

void rig_point(Rig *rig, const char *hint, int id)
{
    for (size_t index = rig->view.spot_count; index-- > 0;) {
        const Spot *spot = &rig->view.spots[index];
        if (spot->id == id && strstr(spot->hint ? spot->hint : "", hint)) {
            view_move(&rig->view, (spot->box.x + spot->box.width / 2) * rig->zoom,
                      (spot->box.y + spot->box.height / 2) * rig->zoom, false);
            return;
        }
    }
    fail_msg("there is no spot %d for '%s'", id, hint);
}

void rig_point_at_port(Rig *rig, int port)
{
    rig_point(rig, model_control(&rig->view.model, port)->description, port);
}

static void click_after(Rig *rig, MouseButton button, unsigned long pause)
{
    view_press(&rig->view, button, rig->clock += pause);
    view_release(&rig->view);
    scene_ask_host(&rig->view);
    rig_paint(rig);
}

void rig_click(Rig *rig, MouseButton button)
{
    click_after(rig, button, 1000);
}

void rig_double_click(Rig *rig)
{
    click_after(rig, BUTTON_LEFT, 1000);
    click_after(rig, BUTTON_LEFT, 150);
}

void rig_drag(Rig *rig, double right, double up, bool fine)
{
    View *view = &rig->view;
    view_press(view, BUTTON_LEFT, rig->clock += 1000);
    for (int step = 0; step < 4; step++) {
        view_move(view, (view->x + right / 4) * rig->zoom, (view->y - up / 4) * rig->zoom, fine);
    }
    view_release(view);
    rig_paint(rig);
}

void rig_type(Rig *rig, const char *text, Key last)
{
    for (; *text; text++) {
        scene_key(&rig->view, *text);
    }
    scene_key(&rig->view, last);
    rig_paint(rig);
}

int rig_count(Rig *rig, Box box, Colour colour)
{
    cairo_surface_flush(rig->image);
    const uint32_t *pixels = (const uint32_t *)cairo_image_surface_get_data(rig->image);
    const int width = cairo_image_surface_get_width(rig->image);
    int count = 0;
    for (int y = (int)(box.y * rig->zoom); y < (box.y + box.height) * rig->zoom; y++) {
        for (int x = (int)(box.x * rig->zoom); x < (box.x + box.width) * rig->zoom; x++) {
            int distance = 0;
            for (int shift = 0; shift < 24; shift += 8) {
                distance += abs((int)(pixels[y * width + x] >> shift & 255) -
                                (int)((unsigned)colour >> shift & 255));
            }
            count += distance < 60;
        }
    }
    return count;
}
