#include "draw/label.h"

#include <cairo-ft.h>
#include <math.h>
#include <string.h>

#include "filters/text/utf8.h"

#define FAMILY "sans-serif"
#define ELLIPSIS "…"
#define LINE_HEIGHT 1.45

typedef struct {
    char bytes[5];
    uint32_t code;
    double width;
    bool foreign; /* the usual font lacks it */
} Character;

typedef struct {
    cairo_t *cr;
    LabelStyle style;
    cairo_font_face_t *fallback; /* the last font that was found for a foreign character */
} Pen;

static void font_select_usual(Pen *pen)
{
    cairo_select_font_face(pen->cr, FAMILY, CAIRO_FONT_SLANT_NORMAL,
                           pen->style.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
}

static Pen pen_take(cairo_t *cr, LabelStyle style)
{
    Pen pen = {cr, style, NULL};
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
    cairo_set_font_options(cr, options);
    cairo_font_options_destroy(options);
    font_select_usual(&pen);
    cairo_set_font_size(cr, style.size);
    canvas_colour(cr, style.colour, 1);
    return pen;
}

static void pen_drop(Pen *pen)
{
    cairo_font_face_destroy(pen->fallback);
    cairo_new_path(pen->cr);
}

static bool font_has(cairo_t *cr, const Character *character)
{
    cairo_glyph_t *glyphs = NULL;
    int count = 0;
    cairo_scaled_font_text_to_glyphs(cairo_get_scaled_font(cr), 0, 0, character->bytes, -1, &glyphs,
                                     &count, NULL, NULL, NULL);
    const bool found = count > 0 && glyphs[0].index != 0;
    cairo_glyph_free(glyphs);
    return found;
}

/* Cairo takes one font and looks no further, so ask fontconfig for one with this character. */
static void font_select_foreign(Pen *pen, const Character *character)
{
    if (pen->fallback) {
        cairo_set_font_face(pen->cr, pen->fallback);
        if (font_has(pen->cr, character)) {
            return;
        }
    }
    FcPattern *pattern = FcNameParse((const FcChar8 *)FAMILY);
    FcCharSet *wanted = FcCharSetCreate();
    if (pattern && wanted && FcCharSetAddChar(wanted, character->code) &&
        FcPatternAddCharSet(pattern, FC_CHARSET, wanted)) {
        cairo_font_face_destroy(pen->fallback);
        pen->fallback = cairo_ft_font_face_create_for_pattern(pattern);
        cairo_set_font_face(pen->cr, pen->fallback);
    }
    if (wanted) {
        FcCharSetDestroy(wanted);
    }
    if (pattern) {
        FcPatternDestroy(pattern);
    }
}

/* Moves `*text` on. One bad byte would stop cairo for good, so none reaches it. */
static Character character_read(Pen *pen, const char **text)
{
    Character character = {.bytes = ""};
    const size_t length = utf8_decode(*text, &character.code);
    const uint32_t code = character.code;
    if (length == 0 || (code & 0xFFFE) == 0xFFFE || (code >= 0xFDD0 && code <= 0xFDEF)) {
        character = (Character){.bytes = "\uFFFD", .code = 0xFFFD};
    } else if (code < ' ') {
        character = (Character){.bytes = " ", .code = ' '};
    } else {
        memcpy(character.bytes, *text, length);
    }
    *text += length ? length : 1;

    character.foreign = character.code > 0x7F && !font_has(pen->cr, &character);
    if (character.foreign) {
        font_select_foreign(pen, &character);
    }
    cairo_text_extents_t extents;
    cairo_text_extents(pen->cr, character.bytes, &extents);
    character.width = extents.x_advance;
    if (character.foreign) {
        font_select_usual(pen);
    }
    return character;
}

static double span_width(Pen *pen, const char *text)
{
    double width = 0;
    while (*text) {
        width += character_read(pen, &text).width;
    }
    return width;
}

/* Draws from the current point, and moves it on. */
static void span_show(Pen *pen, const char *text, const char *end)
{
    while (text < end) {
        const Character character = character_read(pen, &text);
        if (character.foreign) {
            font_select_foreign(pen, &character);
        }
        cairo_show_text(pen->cr, character.bytes);
        if (character.foreign) {
            font_select_usual(pen);
        }
    }
}

/* The end of the most characters that fit in `width`. */
static const char *span_fit(Pen *pen, const char *text, double width)
{
    for (const char *next = text; *next; text = next) {
        width -= character_read(pen, &next).width;
        if (width < 0) {
            break;
        }
    }
    return text;
}

static void pen_move(Pen *pen, Box box, double width)
{
    double x = box.x + (box.width - width) * pen->style.alignment / ALIGN_RIGHT;
    double y = box.y + box.height / 2 + pen->style.size * 0.36;
    cairo_user_to_device(pen->cr, &x, &y);
    x = round(x);
    y = round(y);
    cairo_device_to_user(pen->cr, &x, &y);
    cairo_move_to(pen->cr, x, y);
}

double label_width(cairo_t *cr, LabelStyle style, const char *text)
{
    Pen pen = pen_take(cr, style);
    const double width = span_width(&pen, text);
    pen_drop(&pen);
    return width;
}

double label_draw(cairo_t *cr, Box box, LabelStyle style, const char *text)
{
    Pen pen = pen_take(cr, style);
    const char *const end = text + strlen(text);
    const double whole = span_width(&pen, text);
    const double width = fmin(whole, box.width);
    pen_move(&pen, box, width);
    if (whole > box.width + 0.01) {
        const char *const ellipsis = ELLIPSIS;
        const double half = (box.width - span_width(&pen, ellipsis)) / 2;
        span_show(&pen, text, span_fit(&pen, text, half));
        span_show(&pen, ellipsis, ellipsis + strlen(ellipsis));
        text = span_fit(&pen, text, whole - half);
        if (*text) {
            character_read(&pen, &text);
        }
    }
    span_show(&pen, text, end);
    pen_drop(&pen);
    return width;
}

/* Breaks at a new line, else after a space or slash, else anywhere. */
static const char *line_end(Pen *pen, const char *text, double width)
{
    const char *end = span_fit(pen, text, width);
    const char *const newline = memchr(text, '\n', (size_t)(end - text));
    if (newline) {
        return newline + 1;
    }
    if (end == text) {
        character_read(pen, &end);
    }
    for (const char *gap = end; *end && gap > text + 1; gap--) {
        if (gap[-1] == ' ' || gap[-1] == '/') {
            return gap;
        }
    }
    return end;
}

double label_wrap(cairo_t *cr, Box box, LabelStyle style, const char *text)
{
    Pen pen = pen_take(cr, style);
    Box line = {box.x, box.y, box.width, style.size * LINE_HEIGHT};
    while (*text) {
        const char *const end = line_end(&pen, text, box.width);
        pen_move(&pen, line, line.width);
        span_show(&pen, text, end);
        text = end;
        line.y += line.height;
    }
    pen_drop(&pen);
    return line.y - box.y;
}
