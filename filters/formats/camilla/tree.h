/* A YAML document as a tree, through libyaml, within limits on its size, depth and aliases. */
#ifndef FIRTREE_FILTERS_FORMATS_CAMILLA_TREE_H
#define FIRTREE_FILTERS_FORMATS_CAMILLA_TREE_H

#include "filters/text/text.h"

enum { YAML_MAX_BYTES = 16 << 20 };

typedef enum { NODE_NULL, NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node Node;

typedef struct {
    Node *key; /* NULL in a list */
    Node *value;
} Item;

struct Node {
    NodeKind kind;
    bool seen; /* for the reader to set */
    long line;
    Item *items; /* a map's are sorted by their keys */
    size_t count;
    size_t weight; /* its nodes, with aliases written out */
    Node *older;   /* all nodes are in one chain, since an alias shares its anchor's */
    char text[];   /* of a scalar; otherwise "" */
};

typedef struct {
    Node *root;
    Node *newest;
} Tree;

/* `text` is not split into lines. The tree is to be freed, on failure too. */
bool tree_parse(Tree *tree, const Text *text, Report *report);
void tree_free(Tree *tree);

/* NULL unless `map` is a map with this key. `map` may be NULL. */
const Item *node_item(const Node *map, const char *key);

/* That item's value, or NULL where it is missing or null. */
Node *node_value(const Node *map, const char *key);

#endif
