#include "tests/filters/formats/eq/model.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/reference.h"
#include "tests/support/scratch.h"

enum { CHANNELS = 8, POINTS = 4096 };

typedef struct {
    double rate;
    const double *frequencies;
    size_t count;
    char names[CHANNELS][32];
    double complex *signal; /* by channel, then frequency */
} Model;

static bool is(const char *one, const char *other)
{
    return strcmp(one, other) == 0;
}

double complex model_filter(const char *type, double centre, double gain, double q, double rate,
                            double frequency)
{
    const double complex s = I * tan(M_PI * frequency / rate) / tan(M_PI * centre / rate);
    const double a = pow(10, gain / 40);
    if (is(type, "PK")) {
        return (s * s + s * a / q + 1) / (s * s + s / (a * q) + 1);
    }
    if (is(type, "LSC") || is(type, "HSC")) {
        const double complex t = is(type, "LSC") ? s : 1 / s;
        return a * (t * t + t * sqrt(a) / q + a) / (a * t * t + t * sqrt(a) / q + 1);
    }
    if (is(type, "LP1") || is(type, "HP1")) {
        return (is(type, "LP1") ? 1 : s) / (s + 1);
    }
    const double complex top = is(type, "LP")   ? 1
                               : is(type, "HP") ? s * s
                               : is(type, "BP") ? s / q
                               : is(type, "NO") ? s * s + 1
                               : is(type, "AP") ? s * s - s / q + 1
                                                : NAN;
    return top / (s * s + s / q + 1);
}

static double after(const char *line, const char *word)
{
    const char *at = strstr(line, word);
    return at ? strtod(at + strlen(word), NULL) : 0;
}

static double complex filter_line(const char *line, double rate, double frequency)
{
    char type[16] = "None";
    char next[32] = "";
    char fc[32] = "";
    if (sscanf(line, " ON %15s %31s", type, next) < 2) {
        return 1;
    }
    sscanf(strstr(line, "Fc"), "Fc %31[0-9.]", fc);
    double centre = strtod(fc, NULL) * (strchr(fc, '.') && strlen(strchr(fc, '.')) == 4 ? 1000 : 1);
    const double gain = after(line, "Gain");
    double q = after(strstr(line, "Fc"), " Q ");
    if (type[1] == 'S') {
        const double spread = 2 * cosh(gain / 40 * M_LN10);
        const double slope = strtod(next, NULL) / 12;
        const double s = slope ? slope : q ? spread / (spread + 1 / (q * q) - 2) : 0.9;
        if (!type[2] && (slope || q)) {
            centre *= pow(10, (type[0] == 'L' ? 1 : -1) * fabs(gain) / (80 * s));
        }
        q = pow(spread * (1 / s - 1) + 2, -0.5);
        return model_filter(type[0] == 'L' ? "LSC" : "HSC", centre, gain, q, rate, frequency);
    }
    if (strstr(line, "BW Oct")) {
        const double w = 2 * M_PI * centre / rate;
        q = 0.5 / sinh(M_LN2 / 2 * after(line, "BW Oct") * w / sin(w));
    }
    type[2] = type[2] == '1' ? '1' : '\0';
    q = q ? q : is(type, "NO") ? 30 : M_SQRT1_2;
    return model_filter(is(type, "PE") || is(type, "Mo") ? "PK" : type, centre, gain, q, rate,
                        frequency);
}

static double curve(const double *hz, const double *db, size_t points, double frequency)
{
    size_t i = 0;
    while (i < points && hz[i] < frequency) {
        i++;
    }
    if (i == 0 || i == points) {
        return pow(10, db[i ? i - 1 : 0] / 20);
    }
    const double t = log2(frequency / hz[i - 1]) / log2(hz[i] / hz[i - 1]);
    return pow(10, ((1 - t) * db[i - 1] + t * db[i]) / 20);
}

static double graphic_line(const char *line, double frequency)
{
    static double hz[POINTS];
    static double db[POINTS];
    size_t points = 0;
    for (char *end = NULL; line; line = strchr(end, ';')) {
        hz[points] = strtod(line + (*line == ';'), &end);
        db[points++] = strtod(end, &end);
    }
    return curve(hz, db, points, frequency);
}

static int channel(Model *model, const char *name)
{
    int index = 0;
    while (model->names[index][0] && !is(model->names[index], name)) {
        index++;
    }
    if (is(name, "1") || is(name, "2")) {
        return name[0] - '1';
    }
    snprintf(model->names[index], sizeof *model->names, "%s", name);
    return index;
}

static void copy_line(Model *model, char *line)
{
    const size_t count = model->count;
    double complex *old = must_calloc(CHANNELS * count, sizeof *old);
    memcpy(old, model->signal, CHANNELS * count * sizeof *old);
    for (char *word = NULL; (word = strtok_r(NULL, " ", &line));) {
        double complex *to = model->signal + count * channel(model, strtok_r(NULL, "=", &word));
        memset(to, 0, count * sizeof *to);
        for (const char *term = NULL; (term = strtok_r(NULL, "+", &word));) {
            const char *star = strchr(term, '*');
            const double factor = star ? strtod(term, NULL) : 1;
            const double complex *from = old + count * channel(model, star ? star + 1 : term);
            for (size_t i = 0; i < count; i++) {
                to[i] += (strstr(term, "dB") ? pow(10, factor / 20) : factor) * from[i];
            }
        }
    }
    free(old);
}

static double complex factor_of(const char *command, const char *rest, double rate, double hz)
{
    if (is(command, "Delay")) {
        const double frames = round(strtod(rest, NULL) * (strstr(rest, "ms") ? rate / 1000 : 1));
        return cexp(-2 * M_PI * I * frames * hz / rate);
    }
    return is(command, "Preamp")                ? pow(10, strtod(rest, NULL) / 20)
           : is(command, "GraphicEQ")           ? graphic_line(rest, hz)
           : strncmp(command, "Filter", 6) == 0 ? filter_line(rest, rate, hz)
                                                : 1;
}

static void run_commands(Model *model, const char *path, unsigned selected)
{
    char *text = file_read(path, NULL);
    for (char *at = text; *at; at++) {
        *at = *at == ',' || *at == '\xA0' ? '.' : *at;
    }
    char *remaining = text;
    for (char *rest = NULL; (rest = strtok_r(NULL, "\r\n", &remaining));) {
        const char *command = strsep(&rest, ":");
        if (rest && is(command, "Include")) {
            char included[4096];
            snprintf(included, sizeof included, "%.*s/%s", (int)(strrchr(path, '/') - path), path,
                     rest + 1);
            run_commands(model, included, selected);
        } else if (rest && is(command, "Copy")) {
            copy_line(model, rest);
        } else if (rest && is(command, "Channel")) {
            selected = 0;
            for (const char *name = NULL; (name = strtok_r(NULL, " ", &rest));) {
                selected |= is(name, "all") ? ~0U : 1U << channel(model, name);
            }
        } else if (rest) {
            for (size_t i = 0; i < model->count; i++) {
                const double complex h =
                    factor_of(command, rest, model->rate, model->frequencies[i]);
                for (size_t c = 0; c < CHANNELS; c++) {
                    model->signal[c * model->count + i] *= selected >> c & 1 ? h : 1;
                }
            }
        }
    }
    free(text);
}

static bool run_table(const Model *model, const char *path)
{
    static double hz[POINTS];
    static double db[POINTS];
    char *text = file_read(path, NULL);
    const int column = strstr(text, "equalization") ? 5 : 1;
    size_t points = 0;
    char *remaining = text;
    for (char *line = NULL; (line = strtok_r(NULL, "\r\n", &remaining));) {
        if (*line >= '0' && *line <= '9') {
            hz[points] = strtod(line, &line);
            for (int i = 0; i < column; i++) {
                db[points] = strtod(line + 1, &line);
            }
            points++;
        }
    }
    for (size_t i = 0; points && i < 2 * model->count; i++) {
        model->signal[i] *= curve(hz, db, points, model->frequencies[i % model->count]);
    }
    free(text);
    return points;
}

void model_response(const char *path, int input, int output, double rate, const double *frequencies,
                    size_t count, double complex *response)
{
    Model model = {rate, frequencies, count, {"L", "R"}, NULL};
    model.signal = must_calloc(CHANNELS * count, sizeof *response);
    for (size_t i = 0; i < count; i++) {
        model.signal[input * count + i] = 1;
    }
    if (!run_table(&model, path)) {
        run_commands(&model, path, 3);
    }
    memcpy(response, model.signal + output * count, count * sizeof *response);
    free(model.signal);
}
