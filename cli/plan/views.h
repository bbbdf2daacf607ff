/* What `firtree plan` can show. Each view prints to standard output. */
#ifndef FIRTREE_CLI_PLAN_VIEWS_H
#define FIRTREE_CLI_PLAN_VIEWS_H

#include "algorithms/counts.h"
#include "algorithms/polyphase.h"
#include "cli/message.h"
#include "filters/taps.h"

typedef struct {
    const Taps *taps; /* NULL where only a length was given */
    const firtree_filter *filter;
    size_t length;
    uint32_t rate;
    firtree_options options;
    bool json;
    bool cyclic; /* a cyclic convolution of `length` points */
} Subject;

/* The engine's plan, and what more delay would buy. */
firtree_status view_engine_plan(const Subject *subject, const firtree_plan *plan);

/* The subject's rate is that of the input. */
firtree_status view_multirate(const Subject *subject, Ratio ratio);

/* `padded` is NULL, or a cheaper nesting that needs more taps. */
void view_operations(const Subject *subject, Criterion criterion, const Counts *counts,
                     const Counts *padded);

/* `export_path` may be NULL. Returns the exit status. */
int view_bits(const Subject *subject, const char *tree, int bits, const char *export_path);

/* A valid tree over `taps` taps, as text art and in the language of Graphviz. */
void view_drawing(const char *tree, size_t taps);
void view_dot(const char *tree, size_t taps);

/* By Criterion, then NULL. */
extern const char *const criterion_names[];

#endif
