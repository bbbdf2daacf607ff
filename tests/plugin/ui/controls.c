/* The window's controls, worked as a person would. */
#include <math.h>

#include "filters/design/bands.h"
#include "tests/plugin/ui/rig.h"
#include "tests/support/reference.h"
#include "tests/support/test.h"

#define CONVOLVER "urn:firtree:stereo"
#define EQUALISER "urn:firtree:eq-stereo"
#define HANDLE "shape the band"

static void turning_check(Rig *rig, int port, const Control *control)
{
    rig_drag(rig, 0, 400, false);
    assert_true(rig->ports[port] == control->most);
    rig_point_at_port(rig, port);
    rig_click(rig, BUTTON_WHEEL_DOWN);
    assert_true(rig->ports[port] < control->most);
    rig_drag(rig, -400, 0, false);
    assert_true(rig->ports[port] == control->least);
    rig_point_at_port(rig, port);
    rig_click(rig, BUTTON_WHEEL_UP);
    assert_true(rig->ports[port] > control->least);
    rig_double_click(rig);
    assert_true(rig->ports[port] == control->usual);
}

static void control_check(Rig *rig, int port)
{
    const Control *control = model_control(&rig->view.model, port);
    const bool equaliser = rig->view.model.variant->family == FAMILY_EQUALISER;
    if (equaliser && (port == EQUALISER_PHASE || port == EQUALISER_CURVE)) {
        rig_press(rig, control->description, port * 16 + 1);
        assert_true(rig->ports[port] == 1);
        return;
    }
    if (equaliser && port >= EQUALISER_FIRST_SLOPE && port < EQUALISER_FIRST_CHANNEL) {
        model_set(&rig->view.model, BAND_PORT(port - EQUALISER_FIRST_SLOPE, FIELD_TYPE),
                  BAND_LOW_PASS);
        rig_paint(rig);
    }
    rig_point_at_port(rig, port);
    if (control->flags & CONTROL_TOGGLE) {
        rig_click(rig, BUTTON_LEFT);
        assert_true(rig->ports[port] == 1 - control->usual);
    } else if (control->flags & CONTROL_CHOICE) {
        rig_click(rig, BUTTON_LEFT);
        rig_point(rig, "", (int)((control->most - control->least) / control_step(control)));
        rig_click(rig, BUTTON_LEFT);
        assert_true(rig->ports[port] == control->most);
    } else {
        turning_check(rig, port, control);
    }
}

static void every_port_has_a_control_that_spans_it(void **state)
{
    (void)state;
    for (int family = 0; family < 2; family++) {
        Rig *rig = rig_open(family ? EQUALISER : CONVOLVER, 0.5);
        rig->view.unfolded = true;
        rig_paint(rig);
        for (int port = PORT_ENABLED; model_control(&rig->view.model, port); port++) {
            if (!(model_control(&rig->view.model, port)->flags & CONTROL_REREADS)) {
                control_check(rig, port); /* the others show only when a file asks */
            }
        }
        rig_close(rig);
    }
}

static void a_fine_drag_goes_a_tenth_as_far(void **state)
{
    (void)state;
    Rig *rig = rig_open(EQUALISER, 1.5);
    rig_point_at_port(rig, EQUALISER_GAIN);
    rig_drag(rig, 0, 55, false);
    assert_float_equal(rig->ports[EQUALISER_GAIN], 12, 1e-4);
    rig_point_at_port(rig, EQUALISER_GAIN);
    rig_drag(rig, 0, -55, true);
    assert_float_equal(rig->ports[EQUALISER_GAIN], 10.8, 1e-4);
    rig_close(rig);
}

static void a_hint_goes_with_the_pointer(void **state)
{
    (void)state;
    Rig *rig = rig_open(CONVOLVER, 1);
    const Box line = {0, VIEW_HEIGHT - 22, VIEW_WIDTH, 22};
    rig_point_at_port(rig, CONVOLVER_WET);
    rig_click(rig, BUTTON_LEFT);
    assert_true(rig_count(rig, line, COLOUR_DIM) > 0);
    view_move(&rig->view, -1, -1, false);
    rig_paint(rig);
    assert_int_equal(rig_count(rig, line, COLOUR_DIM), 0);
    rig_close(rig);
}

static void values_can_be_typed(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        float hertz;
    } cases[] = {
        {"440", 440}, {"1,25 k", 1250}, {"2.5kHz", 2500}, {"1e30", 22000}, {"3 dB", 22000}};
    Rig *rig = rig_open(EQUALISER, 1);
    for (size_t index = 0; index < sizeof cases / sizeof *cases; index++) {
        rig_point_at_port(rig, BAND_PORT(2, FIELD_FREQ));
        rig_click(rig, BUTTON_RIGHT);
        rig_type(rig, cases[index].text, KEY_ENTER);
        assert_true(rig->ports[BAND_PORT(2, FIELD_FREQ)] == cases[index].hertz);
    }
    assert_int_equal(rig->view.overlay.kind, OVERLAY_ENTRY); /* the last is left for mending */
    rig_close(rig);
}

static void a_handle_shapes_its_band(void **state)
{
    (void)state;
    Rig *rig = rig_open(EQUALISER, 1.25);
    const Plot plot = rig->view.curve;
    const float *band = &rig->ports[BAND_PORT(4, 0)];
    rig_point(rig, HANDLE, 4);
    rig_drag(rig, plot_x(&plot, 2000) - plot_x(&plot, band[FIELD_FREQ]),
             plot_y(&plot, 0) - plot_y(&plot, 9), false);
    assert_true(band[FIELD_FREQ] == 2000 && band[FIELD_GAIN] == 9);
    const Box top = {plot_x(&plot, 1500), plot_y(&plot, 9), 2, plot_y(&plot, 6) - plot_y(&plot, 9)};
    assert_true(rig_count(rig, top, COLOUR_TEXT) > 0);
    rig_click(rig, BUTTON_WHEEL_UP);
    assert_true(band[FIELD_Q] > 0.72F);
    rig_double_click(rig);
    assert_true(band[FIELD_GAIN] == 0);

    rig_point(rig, HANDLE, 4);
    rig_click(rig, BUTTON_RIGHT);
    rig_point(rig, "", BAND_LOW_PASS);
    rig_click(rig, BUTTON_LEFT);
    rig_point(rig, HANDLE, 4);
    rig_drag(rig, 0, rig->view.y - plot_y(&plot, 20), false);
    assert_true(band[FIELD_Q] == 10 && band[FIELD_GAIN] == 0);
    rig_close(rig);
}

/* 10 ms is far too short for a narrow band in the bass. */
static void linear_phase_draws_what_its_length_reaches(void **state)
{
    (void)state;
    Rig *rig = rig_open(EQUALISER, 2);
    Model *model = &rig->view.model;
    model_set(model, BAND_PORT(1, FIELD_GAIN), -12);
    model_set(model, BAND_PORT(1, FIELD_Q), 4);
    model_set(model, EQUALISER_PHASE, 1);
    const Plot *plot = &rig->view.curve;
    const Box deep = {plot_x(plot, 90), plot_y(plot, -6), 50, 20};
    rig_paint(rig);
    assert_true(rig_count(rig, deep, COLOUR_TEXT) > 100);
    model_set(model, EQUALISER_LENGTH, 10);
    rig_paint(rig);
    assert_int_equal(rig_count(rig, deep, COLOUR_TEXT), 0);
    assert_true(rig_count(rig, deep, COLOUR_WARNING) > 10);
    rig_close(rig);
}

/* The rig checks each write's range, and that every hold ends. */
static void random_input_keeps_the_hosts_rules(void **state)
{
    (void)state;
    uint64_t seed = 6;
    Rig *rig = rig_open(EQUALISER, 0.5);
    for (int step = 0; step < 1500; step++) {
        const Box box = rig->view.spots[random_between(&seed, 0, rig->view.spot_count - 1)].box;
        view_move(&rig->view, (box.x + 5) * rig->zoom, (box.y + 5) * rig->zoom, step % 7 == 0);
        const size_t deed = random_between(&seed, 0, 7);
        if (deed < 5) {
            view_press(&rig->view, (MouseButton)(deed + 1), rig->clock += 100);
        } else {
            view_release(&rig->view);
        }
        const float value = step % 5 ? (float)random_between(&seed, 0, 7) : NAN;
        model_receive(&rig->view.model, (uint32_t)random_between(&seed, 0, MAX_CONTROLS + 4),
                      sizeof value, 0, &value);
        if (step % 10 == 0) {
            rig_paint(rig);
        }
    }
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_port_has_a_control_that_spans_it),
        cmocka_unit_test(a_fine_drag_goes_a_tenth_as_far),
        cmocka_unit_test(a_hint_goes_with_the_pointer),
        cmocka_unit_test(values_can_be_typed),
        cmocka_unit_test(a_handle_shapes_its_band),
        cmocka_unit_test(linear_phase_draws_what_its_length_reaches),
        cmocka_unit_test(random_input_keeps_the_hosts_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
