/* The window as an LV2 host sees it. */
#include <lv2/core/lv2_util.h>
#include <lv2/options/options.h>
#include <stdlib.h>

#include "plugin/ui/pane.h"
#include "plugin/ui/scene.h"

enum { WATCH_EVERY = 30, LOOK_EVERY = 6 }; /* idle calls, of which a second has about 30 */

typedef struct {
    Pane pane;
    unsigned idle_count;
    bool in_sight;
} Instance;

static double scale_option(const Model *model, const LV2_Options_Option *options)
{
    LV2_URID_Map *const map = model->host.map;
    const LV2_URID key = map->map(map->handle, LV2_UI__scaleFactor);
    for (const LV2_Options_Option *option = options; option && option->key; option++) {
        if (option->key == key && option->type == model->uris.atom_float && option->value) {
            return *(const float *)option->value;
        }
    }
    return 0;
}

static void cleanup(LV2UI_Handle handle)
{
    Instance *const instance = handle;
    view_clear(&instance->pane.view);
    pane_close(&instance->pane);
    free(instance);
}

static LV2UI_Handle instantiate(const LV2UI_Descriptor *descriptor, const char *plugin_uri,
                                const char *bundle, LV2UI_Write_Function write,
                                LV2UI_Controller controller, LV2UI_Widget *widget,
                                const LV2_Feature *const *features)
{
    (void)descriptor;
    const Variant *const variant = variant_find(plugin_uri);
    const HostLink host = {write,
                           controller,
                           lv2_features_data(features, LV2_URID__map),
                           lv2_features_data(features, LV2_UI__touch),
                           lv2_features_data(features, LV2_UI__requestValue),
                           bundle ? bundle : ""};
    Instance *const instance = variant && host.map && write ? calloc(1, sizeof *instance) : NULL;
    if (!instance) {
        return NULL;
    }
    Pane *const pane = &instance->pane;
    view_init(&pane->view, variant, host);
    const double scale =
        scale_option(&pane->view.model, lv2_features_data(features, LV2_OPTIONS__options));
    if (!pane_open(pane, (Window)(uintptr_t)lv2_features_data(features, LV2_UI__parent), scale)) {
        cleanup(instance);
        return NULL;
    }
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): LV2 passes a window's id as a pointer. */
    *widget = (LV2UI_Widget)(uintptr_t)pane->window;
    const LV2UI_Resize *const resize = lv2_features_data(features, LV2_UI__resize);
    if (resize && resize->ui_resize) {
        resize->ui_resize(resize->handle, pane->width, pane->height);
    }
    return instance;
}

static void port_event(LV2UI_Handle handle, uint32_t port, uint32_t size, uint32_t format,
                       const void *buffer)
{
    View *const view = &((Instance *)handle)->pane.view;
    view->stale |= model_receive(&view->model, port, size, format, buffer);
}

static int idle(LV2UI_Handle handle)
{
    Instance *const instance = handle;
    Model *const model = &instance->pane.view.model;
    if (instance->idle_count % LOOK_EVERY == 0) {
        instance->in_sight = pane_in_sight(&instance->pane);
    }
    if (instance->in_sight) {
        model_listen(model);
    }
    /* A host may drop messages while it is still setting up, so ask until there is an answer. */
    if (instance->idle_count++ % WATCH_EVERY == 0 && !model->heard) {
        model_watch(model);
    }
    pane_update(&instance->pane);
    const bool closed = instance->pane.closed;
    scene_ask_host(&instance->pane.view);
    return closed;
}

static int show(LV2UI_Handle handle)
{
    pane_show(&((Instance *)handle)->pane, true);
    return 0;
}

static int hide(LV2UI_Handle handle)
{
    pane_show(&((Instance *)handle)->pane, false);
    return 0;
}

static int resize(LV2UI_Feature_Handle handle, int width, int height)
{
    if (handle) {
        pane_resize(&((Instance *)handle)->pane, width, height);
    }
    return !handle;
}

static const void *extension_data(const char *uri)
{
    static const LV2UI_Idle_Interface idling = {idle};
    static const LV2UI_Show_Interface showing = {show, hide};
    static const LV2UI_Resize resizing = {NULL, resize};
    if (strcmp(uri, LV2_UI__idleInterface) == 0) {
        return &idling;
    }
    if (strcmp(uri, LV2_UI__showInterface) == 0) {
        return &showing;
    }
    return strcmp(uri, LV2_UI__resize) == 0 ? &resizing : NULL;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor *lv2ui_descriptor(uint32_t index)
{
    static const LV2UI_Descriptor descriptor = {URI_WINDOW, instantiate, cleanup, port_event,
                                                extension_data};
    return index == 0 ? &descriptor : NULL;
}
