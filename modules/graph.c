#include "modules/graph.h"

#include <string.h>

typedef struct {
    char letter;
    int number;
} Name;

typedef struct {
    const char *at;
    Flow *flow;
    Name names[FLOW_MAX_NODES];
} Parser;

static bool skip(Parser *parser, char wanted)
{
    const bool found = *parser->at == wanted;
    parser->at += found;
    return found;
}

static int read_number(Parser *parser, int otherwise)
{
    const char *first = parser->at;
    int number = 0;
    for (; *parser->at >= '0' && *parser->at <= '9'; parser->at++) {
        number = 10 * number + (*parser->at - '0');
    }
    return parser->at == first ? otherwise : number;
}

static uint8_t read_node(Parser *parser)
{
    const char letter = *parser->at++;
    const int number = read_number(parser, 0);
    Flow *flow = parser->flow;
    for (int node = 0; node < flow->nodes; node++) {
        if (parser->names[node].letter == letter && parser->names[node].number == number) {
            return (uint8_t)node;
        }
    }
    parser->names[flow->nodes] = (Name){letter, number};
    return (uint8_t)flow->nodes++;
}

static void read_equation(Parser *parser)
{
    Flow *flow = parser->flow;
    const int first = flow->branch_count;
    const uint8_t sum = read_node(parser);
    skip(parser, '=');
    skip(parser, '(');
    do {
        Branch *branch = &flow->branches[flow->branch_count++];
        const int sign = skip(parser, '-') ? -1 : 1;
        branch->gain = sign * read_number(parser, 1);
        branch->delayed = skip(parser, 'z');
        branch->from = read_node(parser);
        branch->to = sum;
    } while (skip(parser, '+') || *parser->at == '-');
    skip(parser, ')');
    if (skip(parser, '/')) {
        const int divisor = read_number(parser, 1);
        for (int i = first; i < flow->branch_count; i++) {
            flow->branches[i].gain /= divisor;
        }
    }
}

void ft_flow_parse(Flow *flow, const char *equations, char input, char output)
{
    Parser parser = {.at = equations, .flow = flow};
    flow->nodes = flow->branch_count = flow->input_count = flow->output_count = 0;
    do {
        read_equation(&parser);
    } while (skip(&parser, ' '));

    const int named = flow->nodes;
    for (int node = 0; node < named; node++) {
        const Name name = parser.names[node];
        if (name.letter == input) {
            flow->inputs[name.number] = (uint8_t)node;
            flow->input_count++;
        } else if (name.letter == output) {
            /* Later equations may use this value, so the output is a copy of it. */
            const uint8_t copy = (uint8_t)(named + name.number);
            flow->branches[flow->branch_count++] = (Branch){(uint8_t)node, copy, false, 1};
            flow->outputs[name.number] = copy;
            flow->output_count++;
            flow->nodes++;
        }
    }
}

void ft_flow_overlap(Flow *flow, int size)
{
    const int first_late = flow->outputs[0] + size;
    for (int i = 0; i < flow->branch_count; i++) {
        Branch *branch = &flow->branches[i];
        if (branch->to >= first_late) {
            branch->to -= size;
            branch->delayed = true;
        }
    }
    flow->nodes = first_late;
    flow->output_count = size;
}

int ft_flow_additions(const Flow *flow)
{
    return flow->branch_count - (flow->nodes - flow->input_count);
}

static void reverse_flow(Flow *reversed, const Flow *flow)
{
    reversed->nodes = flow->nodes;
    reversed->branch_count = flow->branch_count;
    reversed->input_count = flow->output_count;
    reversed->output_count = flow->input_count;
    memcpy(reversed->inputs, flow->outputs, (size_t)flow->output_count);
    memcpy(reversed->outputs, flow->inputs, (size_t)flow->input_count);
    for (int i = 0; i < flow->branch_count; i++) {
        const Branch *branch = &flow->branches[flow->branch_count - 1 - i];
        reversed->branches[i] = (Branch){branch->to, branch->from, branch->delayed, branch->gain};
    }
}

static void reverse_order(uint8_t *nodes, int count)
{
    for (int i = 0; i < count / 2; i++) {
        const uint8_t node = nodes[i];
        nodes[i] = nodes[count - 1 - i];
        nodes[count - 1 - i] = node;
    }
}

void ft_module_transpose(ModuleGraph *graph)
{
    const Flow pre = graph->pre;
    reverse_flow(&graph->pre, &graph->post);
    reverse_flow(&graph->post, &pre);
    /* Equation 24: the samples of a block change ends, too. */
    reverse_order(graph->pre.inputs, graph->pre.input_count);
    reverse_order(graph->post.outputs, graph->post.output_count);
}
