#include "filters/formats/camilla/tree.h"

#include <string.h>
#include <yaml.h>

#include "filters/memory.h"

enum { MOST_NODES = 1 << 20, MOST_DEPTH = 32, MOST_ANCHORS = 1024, MOST_ALIASES = 16384 };
enum { MOST_DIRECTIVES = 16, DOS_END = 0x1A, LONG_TEXT = 64 /* bytes that weigh as a node */ };

typedef struct {
    char *name;
    Node *node;
} Anchor;

typedef struct {
    Tree *tree;
    const Text *text;
    Report *report;
    long line;
    Node *open[MOST_DEPTH]; /* lists and maps that have not ended */
    size_t depth;
    size_t weight;
    Anchor *anchors;
    size_t anchor_count;
    size_t alias_count;
} Builder;

#define YAML_ERROR(builder, ...)                                                                   \
    (report_error((builder)->report, (builder)->text->path, (builder)->line, __VA_ARGS__), false)

static bool attach(Builder *builder, Node *node)
{
    builder->weight += node->weight;
    if (builder->weight > MOST_NODES) {
        return YAML_ERROR(builder,
                          "with its aliases written out, the file has more values than the limit "
                          "of %d",
                          MOST_NODES);
    }
    if (builder->depth == 0) {
        if (builder->tree->root && node->kind != NODE_NULL) {
            return YAML_ERROR(builder, "a second YAML document starts here; keep only one");
        }
        builder->tree->root = builder->tree->root ? builder->tree->root : node;
        return true;
    }
    Node *parent = builder->open[builder->depth - 1];
    if (parent->count && !parent->items[parent->count - 1].value) {
        parent->items[parent->count - 1].value = node;
        return true;
    }
    Item *items = memory_grow(parent->items, parent->count, sizeof *items, builder->report);
    if (items) {
        parent->items = items;
        items[parent->count++] = parent->kind == NODE_MAP ? (Item){node, NULL} : (Item){NULL, node};
    }
    return items;
}

static bool add_anchor(Builder *builder, const char *name, Node *node)
{
    if (builder->anchor_count == MOST_ANCHORS) {
        return YAML_ERROR(builder, "there are more anchors than the limit of %d", MOST_ANCHORS);
    }
    Anchor *anchors =
        memory_grow(builder->anchors, builder->anchor_count, sizeof *anchors, builder->report);
    if (!anchors) {
        return false;
    }
    builder->anchors = anchors;
    char *copy = strdup(name);
    if (copy) {
        anchors[builder->anchor_count++] = (Anchor){copy, node};
    }
    return copy || memory_ran_out(builder->report);
}

static Node *add_node(Builder *builder, NodeKind kind, const yaml_char_t *anchor, const char *text)
{
    const size_t size = strlen(text) + 1;
    Node *node = memory_take(1, sizeof *node + size, builder->report);
    if (!node) {
        return NULL;
    }
    node->kind = kind;
    node->line = builder->line;
    node->weight = 1 + size / LONG_TEXT;
    node->older = builder->tree->newest;
    memcpy(node->text, text, size);
    builder->tree->newest = node;
    return attach(builder, node) && (!anchor || add_anchor(builder, (const char *)anchor, node))
               ? node
               : NULL;
}

static bool add_scalar(Builder *builder, const yaml_event_t *event)
{
    const char *text = (const char *)event->data.scalar.value;
    const bool is_null = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
                         (!*text || strcmp(text, "~") == 0 || text_equal(text, "null"));
    return add_node(builder, is_null ? NODE_NULL : NODE_SCALAR, event->data.scalar.anchor, text);
}

static bool add_alias(Builder *builder, const char *name)
{
    if (++builder->alias_count > MOST_ALIASES) {
        return YAML_ERROR(builder, "there are more aliases than the limit of %d", MOST_ALIASES);
    }
    size_t index = builder->anchor_count;
    while (index > 0 && strcmp(builder->anchors[index - 1].name, name) != 0) {
        index--;
    }
    Node *node = index ? builder->anchors[index - 1].node : NULL;
    for (size_t level = 0; level < builder->depth; level++) {
        node = builder->open[level] == node ? NULL : node;
    }
    return node ? attach(builder, node)
                : YAML_ERROR(builder, "the alias *%.40s follows no finished anchor of that name",
                             name);
}

static bool open_node(Builder *builder, NodeKind kind, const yaml_char_t *anchor)
{
    if (builder->depth == MOST_DEPTH) {
        return YAML_ERROR(builder, "this is nested deeper than the limit of %d", MOST_DEPTH);
    }
    Node *node = add_node(builder, kind, anchor, "");
    if (node) {
        node->weight = builder->weight - 1; /* of all before it, until it ends */
        builder->open[builder->depth++] = node;
    }
    return node;
}

static int compare_keys(const void *one, const void *other)
{
    return strcmp(((const Item *)one)->key->text, ((const Item *)other)->key->text);
}

static bool close_node(Builder *builder)
{
    Node *node = builder->open[--builder->depth];
    node->weight = builder->weight - node->weight;
    if (node->kind != NODE_MAP || node->count < 2) {
        return true;
    }
    qsort(node->items, node->count, sizeof *node->items, compare_keys);
    for (const Item *item = node->items + 1; item < node->items + node->count; item++) {
        if (compare_keys(item - 1, item) == 0) {
            builder->line =
                item->key->line > item[-1].key->line ? item->key->line : item[-1].key->line;
            return YAML_ERROR(builder, "\"%.60s\" is given twice", item->key->text);
        }
    }
    return true;
}

static bool follow_event(Builder *builder, const yaml_event_t *event)
{
    builder->line = (long)event->start_mark.line + 1;
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        return add_scalar(builder, event);
    case YAML_ALIAS_EVENT:
        return add_alias(builder, (const char *)event->data.alias.anchor);
    case YAML_SEQUENCE_START_EVENT:
        return open_node(builder, NODE_LIST, event->data.sequence_start.anchor);
    case YAML_MAPPING_START_EVENT:
        return open_node(builder, NODE_MAP, event->data.mapping_start.anchor);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
        return builder->depth && close_node(builder);
    default:
        return true;
    }
}

static const char *plain_cause(const yaml_parser_t *parser)
{
    const int next = parser->buffer.pointer ? *parser->buffer.pointer : 0;
    if (next == '\t' || strstr(parser->problem, "tab character")) {
        return "it is indented with a tab; use spaces";
    }
    return next == '`' ? "the backticks came along from a web page; delete their lines"
                       : parser->problem;
}

static bool report_fault(Builder *builder, const yaml_parser_t *parser)
{
    if (parser->error == YAML_MEMORY_ERROR || !parser->problem) {
        return memory_ran_out(builder->report);
    }
    builder->line = (long)parser->problem_mark.line + 1;
    for (size_t at = 0; parser->error == YAML_READER_ERROR && at < parser->problem_offset; at++) {
        builder->line += builder->text->data[at] == '\n';
    }
    return YAML_ERROR(builder, "this is not valid YAML: %s", plain_cause(parser));
}

/* libyaml compares each %TAG directive with all before it, before it gives any event. */
static bool has_few_directives(Builder *builder)
{
    int count = 0;
    for (const char *at = strstr(builder->text->data, "%TAG"); at; at = strstr(at + 1, "%TAG")) {
        if (++count > MOST_DIRECTIVES) {
            return YAML_ERROR(builder, "there are more directives than the limit of %d",
                              MOST_DIRECTIVES);
        }
    }
    return true;
}

bool tree_parse(Tree *tree, const Text *text, Report *report)
{
    *tree = (Tree){0};
    Builder builder = {.tree = tree, .text = text, .report = report};
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser)) {
        return memory_ran_out(report);
    }
    const size_t size = text->size - (text->size && text->data[text->size - 1] == DOS_END);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text->data, size);
    bool going = has_few_directives(&builder);
    for (bool ended = false; going && !ended;) {
        yaml_event_t event;
        going = yaml_parser_parse(&parser, &event) ? follow_event(&builder, &event)
                                                   : report_fault(&builder, &parser);
        ended = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    for (size_t index = 0; index < builder.anchor_count; index++) {
        free(builder.anchors[index].name);
    }
    free(builder.anchors);
    return going;
}

void tree_free(Tree *tree)
{
    while (tree->newest) {
        Node *node = tree->newest;
        tree->newest = node->older;
        free(node->items);
        free(node);
    }
    tree->root = NULL;
}

static int compare_with_key(const void *key, const void *item)
{
    return strcmp(key, ((const Item *)item)->key->text);
}

const Item *node_item(const Node *map, const char *key)
{
    return map && map->kind == NODE_MAP && map->count
               ? bsearch(key, map->items, map->count, sizeof *map->items, compare_with_key)
               : NULL;
}

Node *node_value(const Node *map, const char *key)
{
    const Item *item = node_item(map, key);
    return item && item->value->kind != NODE_NULL ? item->value : NULL;
}
