#include "draw/sheet.h"

#include <cairo-svg.h>

#include "draw/label.h"
#include "draw/plot.h"

enum { WIDTH = 900, HEIGHT = 780, MARGIN = 16, GAP = 10, PNG_SCALE = 2 };

static cairo_status_t stream_write(void *stream, const unsigned char *bytes, unsigned size)
{
    (void)fwrite(bytes, 1, size, stream);
    return CAIRO_STATUS_SUCCESS;
}

static void sheet_draw(cairo_t *cr, const char *title, const char *subtitle,
                       const Response *response)
{
    canvas_colour(cr, COLOUR_BACK, 1);
    cairo_paint(cr);
    Box rest = box_inset((Box){0, 0, WIDTH, HEIGHT}, MARGIN, MARGIN);
    label_draw(cr, box_cut_top(&rest, 22, 0), (LabelStyle){16, COLOUR_TEXT, ALIGN_LEFT, true},
               title);
    label_draw(cr, box_cut_top(&rest, 22, GAP), LABEL_STYLE(12, COLOUR_DIM, ALIGN_LEFT), subtitle);
    plot_impulse(cr, box_cut_top(&rest, 200, GAP), response);
    plot_phase(cr, box_cut_bottom(&rest, 180, GAP), response);
    plot_magnitude(cr, rest, response);
}

const char *sheet_write(FILE *stream, SheetFormat format, const char *title, const char *subtitle,
                        const Response *response)
{
    const bool png = format == SHEET_PNG;
    cairo_surface_t *surface =
        png ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH * PNG_SCALE, HEIGHT * PNG_SCALE)
            : cairo_svg_surface_create_for_stream(stream_write, stream, WIDTH, HEIGHT);
    cairo_t *cr = cairo_create(surface);
    if (png) {
        cairo_scale(cr, PNG_SCALE, PNG_SCALE);
    }
    sheet_draw(cr, title, subtitle, response);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    if (png && !status) {
        status = cairo_surface_write_to_png_stream(surface, stream_write, stream);
    }
    cairo_surface_finish(surface);
    status = status ? status : cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return status ? cairo_status_to_string(status) : NULL;
}
