/* Text of any bytes stays in its box, and drawing goes on after it. */
#include "draw/label.h"

#include <string.h>

#include "tests/support/test.h"

enum { WIDTH = 300, HEIGHT = 400 };

static const char *const texts[] = {"plain",         "Большой зал",
                                    "大ホール 残響", "قاعة كبيرة",
                                    "हॉल",           "🎸 cab",
                                    "caf\xE9",       "\xED\xA0\x80 \xC0\xAF",
                                    "cut \xE2\x82",  "\xEF\xBF\xBF\xEF\xB7\x90",
                                    "tab\tbell\a x", "\xF4\x90\x80\x80"};

typedef struct {
    int right; /* of the ink, or 0 */
    int bottom;
    double result;
} Ink;

static Ink ink_of(double (*draw)(cairo_t *, Box, LabelStyle, const char *), const char *text)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_A8, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(image);
    Ink ink = {0, 0,
               draw(cr, (Box){0, 0, 200, 20}, LABEL_STYLE(12, COLOUR_TEXT, ALIGN_LEFT), text)};
    assert_int_equal(cairo_status(cr), CAIRO_STATUS_SUCCESS);
    cairo_surface_flush(image);
    const unsigned char *pixels = cairo_image_surface_get_data(image);
    for (int at = 0; at < WIDTH * HEIGHT; at++) {
        if (pixels[at]) {
            ink.right = at % WIDTH > ink.right ? at % WIDTH : ink.right;
            ink.bottom = at / WIDTH;
        }
    }
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    return ink;
}

static void any_text_is_cut_or_wrapped_to_fit(void **state)
{
    (void)state;
    for (size_t index = 0; index < sizeof texts / sizeof *texts; index++) {
        assert_in_range(ink_of(label_draw, texts[index]).right, 1, 150);
        char repeated[1024] = "";
        for (char *end = repeated; end < repeated + 200;) {
            end = stpcpy(end, texts[index]);
        }
        assert_in_range(ink_of(label_draw, repeated).right, 160, 202);
        const Ink wrapped = ink_of(label_wrap, repeated);
        assert_in_range(wrapped.right, 100, 202);
        assert_in_range(wrapped.bottom, 20, wrapped.result + 2);
    }
}

static void new_lines_break(void **state)
{
    (void)state;
    const double line = ink_of(label_wrap, "one").result;
    assert_float_equal(ink_of(label_wrap, "one\ntwo\nthree").result, 3 * line, 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_text_is_cut_or_wrapped_to_fit),
        cmocka_unit_test(new_lines_break),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
