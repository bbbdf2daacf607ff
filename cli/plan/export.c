#include "cli/plan/export.h"

#include <math.h>
#include <string.h>

#include "cli/output_file.h"
#include "filters/path.h"

enum { WORDS_A_LINE = 8 };

static const char c_preface[] =
    " *\n"
    " * Level 0 is the outermost module. One of size N takes a block x[0..N), in which x[-k] is\n"
    " * from the block before, and gives a block y[0..N):\n"
    " *\n"
    " *     a[i] = sum over j of pre[i][j] * x[j - (N - 1)]\n"
    " *     m[i] = the stream a[i] through the next level, or at the last through a subfilter\n"
    " *     y[k] = sum over i of post[k][i] * m[i] + post_delayed[k][i] * (m[i] a block before)\n"
    " *\n"
    " * Subfilters are listed with the last level's i changing fastest, each from its first tap.\n"
    " * Divide the output by 2^shift * divisor. */\n"
    "#include <stdint.h>\n";

static const char cyclic_preface[] =
    " *\n"
    " * Level 0 is the outermost. One of size N deals its P samples out to N phases x[j] of P / "
    "N,\n"
    " * and its taps to h[j] in the same way. Sample n goes to phase n % N. Its place there is\n"
    " * n % (P / N) if the level is coprime, and otherwise n / N. The outputs y[k] are phases "
    "too.\n"
    " * A phase' is that phase delayed by one place, cyclically.\n"
    " *\n"
    " *     a[i] = sum over j of pre[i][j] * x[j] + pre_delayed[i][j] * x[j]'\n"
    " *     b[i] = sum over j of split[i][j] * h[j] / divisor\n"
    " *     m[i] = the cyclic convolution of a[i] and b[i], by the next level if there is one\n"
    " *     y[k] = sum over i of post[k][i] * m[i] + post_delayed[k][i] * m[i]' */\n"
    "#include <stdint.h>\n";

/* Both formats are lists of named numbers and tables, so one walk writes either. */
typedef struct {
    Json json;
    bool in_c;
    char prefix[64]; /* of names in C */
} Sink;

static void number_write(Sink *sink, const char *name, long value)
{
    if (sink->in_c) {
        fprintf(sink->json.stream, "enum { %s_%s = %ld };\n", sink->prefix, name, value);
    } else {
        json_integer(&sink->json, name, value);
    }
}

static void c_table_write(const Sink *sink, const char *name, const Subfilters *table, int bits)
{
    FILE *stream = sink->json.stream;
    fprintf(stream, "static const int%d_t %s_%s[%zu][%zu] = {\n",
            bits <= 8    ? 8
            : bits <= 16 ? 16
                         : 32,
            sink->prefix, name, table->count, table->length);
    for (size_t row = 0; row < table->count; row++) {
        for (size_t i = 0; i < table->length; i++) {
            const char *before = i == 0 ? "    {" : i % WORDS_A_LINE ? ", " : ",\n     ";
            fprintf(stream, "%s%ld", before, lround(table->taps[row * table->length + i]));
        }
        fputs("},\n", stream);
    }
    fputs("};\n", stream);
}

static void table_write(Sink *sink, const char *name, const Subfilters *table, int bits)
{
    if (sink->in_c) {
        c_table_write(sink, name, table, bits);
        return;
    }
    json_begin_array(&sink->json, name);
    for (size_t row = 0; row < table->count; row++) {
        json_begin_array(&sink->json, NULL);
        for (size_t i = 0; i < table->length; i++) {
            json_integer(&sink->json, NULL, lround(table->taps[row * table->length + i]));
        }
        json_end_array(&sink->json);
    }
    json_end_array(&sink->json);
}

static void module_write(Sink *sink, const Module *module)
{
    const size_t size = (size_t)module->size;
    const size_t leaves = (size_t)module->leaves;
    const size_t window = 2 * size - 1;
    double cells[MODULE_MAX_LEAVES * 2 * MODULE_MAX_SIZE] = {0};
    number_write(sink, "size", module->size);
    number_write(sink, "leaves", module->leaves);
    for (size_t i = 0; i < leaves * window; i++) {
        cells[i] = module->pre[i / window][i % window];
    }
    table_write(sink, "pre", &(Subfilters){leaves, window, cells}, 8);
    for (size_t delay = 0; delay < 2; delay++) {
        for (size_t i = 0; i < size * leaves; i++) {
            cells[i] = module->post[i / leaves][delay][i % leaves];
        }
        table_write(sink, delay ? "post_delayed" : "post", &(Subfilters){size, leaves, cells}, 8);
    }
}

static void quantised_write(Sink *sink, const Quantised *quantised, int bits)
{
    number_write(sink, "shift", quantised->shift);
    number_write(sink, "divisor", (long)quantised->divisor);
    table_write(sink, "words", &quantised->words, bits);
}

static void c_write(Sink *sink, const Study *study)
{
    FILE *stream = sink->json.stream;
    fprintf(stream, "/* An FIR filter as %s%s, in words of %d bits. Written by firtree.\n%s",
            study->tree[0] ? "the tree " : "the direct form", study->tree, study->bits, c_preface);
    for (size_t level = 0; level < study->nesting.depth; level++) {
        fputc('\n', stream);
        snprintf(sink->prefix, sizeof sink->prefix, "fir_level%zu", level);
        module_write(sink, &study->nesting.modules[level]);
    }
    for (size_t i = 0; i < study->taps->path_count * SCHEME_COUNT; i++) {
        const TapsPath *path = &study->taps->paths[i / SCHEME_COUNT];
        fputc('\n', stream);
        snprintf(sink->prefix, sizeof sink->prefix, "fir_in%u_out%u_%s", path->input + 1,
                 path->output + 1, scheme_names[i % SCHEME_COUNT]);
        quantised_write(sink, &study->outcomes[path->impulse][i % SCHEME_COUNT].quantised,
                        study->bits);
    }
}

static void json_write(Sink *sink, const Study *study)
{
    Json *json = &sink->json;
    json_begin_object(json, NULL);
    study_json_heading(json, study);
    json_begin_array(json, "levels");
    for (size_t level = 0; level < study->nesting.depth; level++) {
        json_begin_object(json, NULL);
        module_write(sink, &study->nesting.modules[level]);
        json_end_object(json);
    }
    json_end_array(json);
    json_begin_array(json, "paths");
    for (size_t i = 0; i < study->taps->path_count; i++) {
        const TapsPath *path = &study->taps->paths[i];
        json_begin_object(json, NULL);
        json_integer(json, "input", path->input + 1);
        json_integer(json, "output", path->output + 1);
        for (Scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
            json_begin_object(json, scheme_names[scheme]);
            quantised_write(sink, &study->outcomes[path->impulse][scheme].quantised, study->bits);
            json_end_object(json);
        }
        json_end_object(json);
    }
    json_end_array(json);
    json_end_object(json);
}

static Sink sink_for(const OutputFile *file, const char *path)
{
    return (Sink){
        .json = {.stream = file->stream},
        .in_c = path_has_extension(path, "h") || path_has_extension(path, "c"),
    };
}

bool study_export(const Study *study, const char *path, Report *report)
{
    OutputFile file;
    if (!output_file_open(&file, path, report)) {
        return false;
    }
    Sink sink = sink_for(&file, path);
    (sink.in_c ? c_write : json_write)(&sink, study);
    return output_file_commit(&file, report);
}

static void flow_write(Sink *sink, const Flow *flow, const char *name, const char *delayed_name)
{
    const size_t rows = (size_t)flow->output_count;
    const size_t columns = (size_t)flow->input_count;
    FlowWeights weights;
    ft_flow_weights(flow, weights);
    double cells[MODULE_MAX_LEAVES * WINOGRAD_MAX_SIZE] = {0};
    for (size_t delay = 0; delay < 2; delay++) {
        for (size_t i = 0; i < rows * columns; i++) {
            cells[i] = weights[flow->outputs[i / columns]][delay][i % columns];
        }
        table_write(sink, delay ? delayed_name : name, &(Subfilters){rows, columns, cells}, 8);
    }
}

static void level_write(Sink *sink, const Level *level)
{
    unsigned divisor = 1;
    for (size_t leaf = 0; leaf < level->leaves; leaf++) {
        divisor = subfilter_divisor(level->split[leaf], level->size, divisor);
    }
    double cells[MODULE_MAX_LEAVES * WINOGRAD_MAX_SIZE] = {0};
    for (size_t i = 0; i < level->leaves * level->size; i++) {
        cells[i] = level->split[i / level->size][i % level->size] * divisor;
    }
    number_write(sink, "size", (long)level->size);
    number_write(sink, "leaves", (long)level->leaves);
    number_write(sink, "coprime", level->coprime);
    number_write(sink, "divisor", (long)divisor);
    flow_write(sink, &level->pre, "pre", "pre_delayed");
    table_write(sink, "split", &(Subfilters){level->leaves, level->size, cells}, 16);
    flow_write(sink, &level->post, "post", "post_delayed");
}

static void cyclic_c_write(Sink *sink, const Counts *counts, const Levels *levels)
{
    FILE *stream = sink->json.stream;
    fprintf(stream, "/* A cyclic convolution as %s%s. Written by firtree.\n%s\n",
            counts->tree[0] ? "the tree " : "the direct form", counts->tree, cyclic_preface);
    snprintf(sink->prefix, sizeof sink->prefix, "cyclic");
    number_write(sink, "taps", (long)counts->taps);
    for (size_t depth = 0; depth < levels->depth; depth++) {
        fputc('\n', stream);
        snprintf(sink->prefix, sizeof sink->prefix, "cyclic_level%zu", depth);
        level_write(sink, &levels->at[depth]);
    }
}

static void cyclic_json_write(Sink *sink, const Counts *counts, const Levels *levels)
{
    Json *json = &sink->json;
    json_begin_object(json, NULL);
    json_integer(json, "taps", (int64_t)counts->taps);
    json_string(json, "tree", counts->tree);
    json_begin_array(json, "levels");
    for (size_t depth = 0; depth < levels->depth; depth++) {
        json_begin_object(json, NULL);
        level_write(sink, &levels->at[depth]);
        json_end_object(json);
    }
    json_end_array(json);
    json_end_object(json);
}

bool cyclic_export(const Counts *counts, const char *path, Report *report)
{
    OutputFile file;
    if (!output_file_open(&file, path, report)) {
        return false;
    }
    Levels levels;
    levels_parse(&levels, counts->tree);
    Sink sink = sink_for(&file, path);
    (sink.in_c ? cyclic_c_write : cyclic_json_write)(&sink, counts, &levels);
    return output_file_commit(&file, report);
}
