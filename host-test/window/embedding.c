/* The window's library in this process, where the sanitizers see it, under an awkward host. */
#include <dlfcn.h>
#include <lv2/atom/atom.h>
#include <lv2/options/options.h>
#include <lv2/patch/patch.h>
#include <lv2/ui/ui.h>
#include <lv2/urid/urid.h>
#include <string.h>

#include "draw/canvas.h"
#include "host-test/window/desktop.h"
#include "host-test/window/places.h"
#include "plugin/names.h"
#include "plugin/ports.h"
#include "tests/support/test.h"

typedef struct {
    LV2UI_Handle handle;
    Window frame;
    Window window;
    float wet;
    char message[512]; /* the bytes of the last that named a file */
    int listens;
} Guest;

static Desktop desktop;
static const LV2UI_Descriptor *ui;
static Guest guests[2];

static LV2_URID uri_map(LV2_URID_Map_Handle handle, const char *uri)
{
    (void)handle;
    return (LV2_URID)XInternAtom(desktop.display, uri, False);
}

static void port_write(LV2UI_Controller controller, uint32_t port, uint32_t size, uint32_t format,
                       const void *buffer)
{
    Guest *guest = controller;
    const LV2_URID type = format ? ((const LV2_Atom_Object *)buffer)->body.otype : 0;
    guest->listens += type == uri_map(NULL, URI_PREFIX "Listen");
    if (port == CONVOLVER_WET) {
        guest->wet = *(const float *)buffer;
    } else if (type == uri_map(NULL, LV2_PATCH__Set) && size <= sizeof guest->message) {
        memcpy(guest->message, buffer, size);
    }
}

static void guest_open(Guest *guest, int x, float scale)
{
    Display *display = desktop.display;
    *guest = (Guest){.frame = XCreateSimpleWindow(display, DefaultRootWindow(display), x, 0,
                                                  840 * scale, 520 * scale, 0, 0, 0)};
    XMapWindow(display, guest->frame);
    XSync(display, False);
    static LV2_URID_Map map = {NULL, uri_map};
    LV2_Options_Option options[2] = {{.key = uri_map(NULL, LV2_UI__scaleFactor),
                                      .size = sizeof scale,
                                      .type = uri_map(NULL, LV2_ATOM__Float),
                                      .value = &scale}};
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): LV2 passes a window's id as a pointer. */
    const LV2_Feature parent = {LV2_UI__parent, (void *)guest->frame};
    const LV2_Feature *features[] = {&(LV2_Feature){LV2_URID__map, &map},
                                     &(LV2_Feature){LV2_OPTIONS__options, options}, &parent, NULL};
    LV2UI_Widget widget = NULL;
    guest->handle =
        ui->instantiate(ui, "urn:firtree:stereo", "", port_write, guest, &widget, features);
    assert_non_null(guest->handle);
    guest->window = (Window)widget;
}

static void guest_close(Guest *guest)
{
    if (guest->handle) {
        ui->cleanup(guest->handle);
    }
    if (guest->frame) {
        XDestroyWindow(desktop.display, guest->frame);
    }
    *guest = (Guest){.handle = NULL};
}

static int guest_idle(const Guest *guest)
{
    const LV2UI_Idle_Interface *interface = ui->extension_data(LV2_UI__idleInterface);
    return guest->handle ? interface->idle(guest->handle) : 0;
}

static void pump(void)
{
    assert_int_equal(guest_idle(&guests[0]) | guest_idle(&guests[1]), 0);
}

static void windows_at_two_scales_keep_apart(void **state)
{
    (void)state;
    guest_open(&guests[0], 0, 0.5F);
    guest_open(&guests[1], 500, 1.5F);
    const int wet[] = {AT_WET};
    desktop_act(guests[1].window, wet[0] * 3 / 2, wet[1] * 3 / 2, "click 4");
    await_doing(guests[1].wet == 0.5F, pump());
    assert_true(guests[0].wet == 0);
    guest_close(&guests[1]);
    desktop_act(guests[0].window, wet[0] / 2, wet[1] / 2, "click 5");
    await_doing(guests[0].wet == -0.5F, pump());
}

static void resizing_moves_the_controls_and_keeps_edges_sharp(void **state)
{
    (void)state;
    guest_open(&guests[0], 0, 1);
    XResizeWindow(desktop.display, guests[0].frame, 1500, 711);
    const LV2UI_Resize *resize = ui->extension_data(LV2_UI__resize);
    assert_int_equal(resize->ui_resize(guests[0].handle, 1500, 711), 0);
    XWindowAttributes facts;
    await_doing(XGetWindowAttributes(desktop.display, guests[0].window, &facts) &&
                    facts.width == 1500,
                pump());
    const XRectangle edge = {1470, 650, 30, 1}; /* across the right end of the plan */
    await_doing(desktop_count(&desktop, guests[0].window, edge, COLOUR_PANEL) == 14, pump());
    assert_int_equal(desktop_count(&desktop, guests[0].window, edge, COLOUR_BACK), 16);
    const int wet[] = {AT_WET};
    desktop_act(guests[0].window, wet[0] * 711 / 520, wet[1] * 711 / 520, "click 4");
    await_doing(guests[0].wet == 0.5F, pump());
}

static void drops_are_read_or_refused(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"file:///a%20b/100%25.wav\r\nfile:///second.wav\r\n", "/a b/100%.wav"},
        {"# a comment\r\nfile://studio/c%e9.wav", "/c\xE9.wav"},
        {"file:/50%.wav\n", "/50%.wav"},
        {"/bare%20.wav", "/bare%20.wav"},
        {"sftp://studio/a.wav\r\n", NULL},
        {"file:///a%00b.wav\r\n", NULL},
        {"", NULL}};
    Guest *guest = &guests[0];
    guest_open(guest, 0, 1);
    assert_false(desktop_drop(&desktop, guest->frame, "image/png", "", pump));
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        const char *path = cases[index][1];
        assert_int_equal(
            desktop_drop(&desktop, guest->frame, "text/uri-list", cases[index][0], pump),
            path != NULL);
        assert_true(!path || memmem(guest->message, sizeof guest->message, path, strlen(path) + 1));
    }
    await_doing(desktop_count(&desktop, guest->window, MESSAGE_AREA, COLOUR_ERROR) > 0, pump());
}

static int listens_in_two_seconds(Guest *guest)
{
    XSync(desktop.display, False);
    guest->listens = 0;
    for (int call = 0; call < 60; call++) {
        pump();
    }
    return guest->listens;
}

static void a_hidden_window_asks_for_no_sound(void **state)
{
    (void)state;
    guest_open(&guests[0], 0, 0.5F);
    assert_true(listens_in_two_seconds(&guests[0]) > 0);
    XUnmapWindow(desktop.display, guests[0].frame);
    listens_in_two_seconds(&guests[0]);
    assert_int_equal(listens_in_two_seconds(&guests[0]), 0);
    XMapWindow(desktop.display, guests[0].frame);
    assert_true(listens_in_two_seconds(&guests[0]) > 0);
}

/* Xlib's own error handler is in force here, and would end the process. */
static void the_host_may_destroy_its_window_first(void **state)
{
    (void)state;
    guest_open(&guests[0], 0, 1);
    pump();
    XDestroyWindow(desktop.display, guests[0].frame);
    XSync(desktop.display, False);
    guests[0].frame = None;
    const LV2UI_Resize *resize = ui->extension_data(LV2_UI__resize);
    resize->ui_resize(guests[0].handle, 900, 600);
    await_doing(guest_idle(&guests[0]) != 0, (void)0);
}

static int guests_close(void **state)
{
    (void)state;
    guest_close(&guests[0]);
    guest_close(&guests[1]);
    return 0;
}

static int library_open(void **state)
{
    (void)state;
    void *library = dlopen(WINDOW_LIBRARY, RTLD_NOW);
    const LV2UI_DescriptorFunction describe =
        library ? (LV2UI_DescriptorFunction)dlsym(library, "lv2ui_descriptor") : NULL;
    ui = describe ? describe(0) : NULL;
    return !ui || !desktop_open(&desktop);
}

static int library_close(void **state)
{
    (void)state;
    desktop_close(&desktop);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(windows_at_two_scales_keep_apart, guests_close),
        cmocka_unit_test_teardown(resizing_moves_the_controls_and_keeps_edges_sharp, guests_close),
        cmocka_unit_test_teardown(drops_are_read_or_refused, guests_close),
        cmocka_unit_test_teardown(a_hidden_window_asks_for_no_sound, guests_close),
        cmocka_unit_test_teardown(the_host_may_destroy_its_window_first, guests_close),
    };
    return cmocka_run_group_tests(tests, library_open, library_close);
}
