/* Recursive descent that works values out as it goes. Operators bind as in muParserX, which
 * Equalizer APO uses. */
#include "filters/formats/eq/expression.h"

#include "filters/formats/eq/builtins.h"
#include "filters/memory.h"
#include "filters/text/words.h"

enum { MAX_DEPTH = 64, MAX_EXPANDED = 1 << 16, POWER_RANK = 10 };

typedef struct {
    const Place *place;
    const char *at;
    int depth;
    bool idle; /* in a branch that is not taken, where only the form is checked */
} Parser;

/* A sign comes before any that it starts with. */
static const struct {
    const char *sign;
    Operator which;
    int rank;
} operators[] = {
    {"or", OPERATOR_OR, 0},          {"||", OPERATOR_OR, 0},
    {"and", OPERATOR_AND, 1},        {"&&", OPERATOR_AND, 1},
    {"|", OPERATOR_BIT_OR, 2},       {"xor", OPERATOR_XOR, 3},
    {"&", OPERATOR_BIT_AND, 4},      {"==", OPERATOR_EQUAL, 5},
    {"!=", OPERATOR_UNEQUAL, 5},     {"<<", OPERATOR_SHIFT_LEFT, 7},
    {">>", OPERATOR_SHIFT_RIGHT, 7}, {"<=", OPERATOR_AT_MOST, 6},
    {">=", OPERATOR_AT_LEAST, 6},    {"<", OPERATOR_LESS, 6},
    {">", OPERATOR_GREATER, 6},      {"+", OPERATOR_ADD, 8},
    {"-", OPERATOR_SUBTRACT, 8},     {"*", OPERATOR_MULTIPLY, 9},
    {"/", OPERATOR_DIVIDE, 9},       {"^", OPERATOR_POWER, POWER_RANK},
};

enum { OPERATOR_ROWS = sizeof operators / sizeof *operators };

static bool parse_assignment(Parser *parser, Value *value);
static bool parse_binary(Parser *parser, int least_rank, Value *value);

static bool is_name_letter(char letter)
{
    return is_letter(letter) || text_is_digit(letter) || letter == '_';
}

static bool take_sign(const char **at, const char *sign)
{
    const char *rest = text_after(text_skip_blanks(*at), sign);
    return take_rest(at, rest && !(is_letter(*sign) && is_name_letter(*rest)) ? rest : NULL);
}

static size_t take_operator(const char **at)
{
    size_t row = 0;
    while (row < OPERATOR_ROWS && !take_sign(at, operators[row].sign)) {
        row++;
    }
    return row;
}

static bool take_name(const char **at, char name[VALUE_NAME])
{
    const char *start = text_skip_blanks(*at);
    size_t length = 0;
    memset(name, 0, VALUE_NAME);
    for (; length + 1 < VALUE_NAME && is_name_letter(start[length]); length++) {
        name[length] = start[length];
    }
    return take_rest(at, length && !text_is_digit(*start) ? start + length : NULL);
}

static bool refuse(const Parser *parser, const char *missing)
{
    return at_end(parser->at)
               ? PLACE_ERROR(parser->place, "the expression lacks %s at its end", missing)
               : PLACE_ERROR(parser->place, "the expression lacks %s before \"%.*s\"", missing,
                             EXCERPT(parser->at));
}

static bool expect(Parser *parser, char mark)
{
    return take_mark(&parser->at, mark) || refuse(parser, (const char[]){'"', mark, '"', '\0'});
}

static bool descend(Parser *parser)
{
    return ++parser->depth <= MAX_DEPTH ||
           PLACE_ERROR(parser->place, "an expression may be nested at most %d deep", MAX_DEPTH / 2);
}

static bool operate(const Parser *parser, Operator which, Value left, Value right, Value *value)
{
    return parser->idle || builtin_operator(parser->place, which, left, right, value);
}

static bool look_up(const Parser *parser, const char *name, Value *value)
{
    const Value *variable = scope_find(parser->place->scope, name);
    *value = variable ? *variable : value_number(0);
    return variable || parser->idle || builtin_constant(parser->place, name, value);
}

static bool parse_text(Parser *parser, Value *value)
{
    const char *start = parser->at;
    while (*parser->at && *parser->at != '"') {
        parser->at += 1 + (parser->at[0] == '\\' && parser->at[1]);
    }
    const char *end = parser->at;
    char *text = expect(parser, '"') ? scope_new_text(parser->place, (size_t)(end - start)) : NULL;
    *value = value_text(text);
    for (char *to = text; text && start < end; start++) {
        start += start[0] == '\\' && (start[1] == '"' || start[1] == '\\');
        *to++ = *start;
    }
    return text;
}

/* Up to the closing mark: the arguments of `function`, or without one the items of a list. */
static bool parse_items(Parser *parser, const char *function, Value *value)
{
    const char closing = function ? ')' : '}';
    Value items[VALUE_MAX_ITEMS];
    unsigned count = 0;
    for (bool more = *text_skip_blanks(parser->at) != closing; more;) {
        if (count == VALUE_MAX_ITEMS) {
            return PLACE_ERROR(parser->place, "a list may have at most %d items", VALUE_MAX_ITEMS);
        }
        if (!parse_assignment(parser, &items[count++])) {
            return false;
        }
        more = take_mark(&parser->at, ',');
    }
    if (!expect(parser, closing)) {
        return false;
    }
    if (function) {
        return parser->idle || builtin_function(parser->place, function, items, count, value);
    }
    Value *kept = scope_new_items(parser->place, count);
    if (kept) {
        *value = (Value){VALUE_LIST, count, .items = memcpy(kept, items, count * sizeof *items)};
    }
    return kept;
}

static bool parse_primary(Parser *parser, Value *value)
{
    const char **at = &parser->at;
    char name[VALUE_NAME];
    *value = value_number(0);
    if (take_rest(at, text_number(text_skip_blanks(*at), false, &value->number))) {
        return true;
    }
    if (take_mark(at, '"')) {
        return parse_text(parser, value);
    }
    if (take_mark(at, '(')) {
        return parse_assignment(parser, value) && expect(parser, ')');
    }
    if (take_mark(at, '{')) {
        return parse_items(parser, NULL, value);
    }
    if (!take_name(at, name)) {
        return refuse(parser, "a value");
    }
    return take_mark(at, '(') ? parse_items(parser, name, value) : look_up(parser, name, value);
}

static bool parse_index(Parser *parser, Value *value)
{
    Value index;
    if (!parse_assignment(parser, &index) || !expect(parser, ']')) {
        return false;
    }
    if (parser->idle) {
        return true;
    }
    if (value->kind != VALUE_LIST || index.kind != VALUE_NUMBER || index.number < 0 ||
        index.number >= value->count || index.number != (unsigned)index.number) {
        return PLACE_ERROR(parser->place, "there is no such item of a list; they count from 0");
    }
    *value = value->items[(unsigned)index.number];
    return true;
}

static bool parse_unary(Parser *parser, Value *value)
{
    const char **at = &parser->at;
    if (take_sign(at, "-")) {
        return parse_binary(parser, POWER_RANK, value) &&
               operate(parser, OPERATOR_SUBTRACT, value_number(0), *value, value);
    }
    if (take_sign(at, "not") || take_sign(at, "!")) {
        return parse_binary(parser, POWER_RANK, value) &&
               operate(parser, OPERATOR_XOR, value_truth(true), *value, value);
    }
    if (take_sign(at, "+") || take_sign(at, "(float)")) {
        return parse_binary(parser, POWER_RANK, value);
    }
    if (take_sign(at, "(int)")) {
        return parse_binary(parser, POWER_RANK, value) &&
               (parser->idle || builtin_function(parser->place, "(int)", value, 1, value));
    }
    bool going = parse_primary(parser, value);
    while (going && take_mark(at, '[')) {
        going = parse_index(parser, value);
    }
    return going;
}

static bool parse_binary(Parser *parser, int least_rank, Value *value)
{
    bool going = descend(parser) && parse_unary(parser, value);
    while (going) {
        const char *rest = parser->at;
        const size_t row = take_operator(&rest);
        if (row == OPERATOR_ROWS || operators[row].rank < least_rank) {
            break;
        }
        const int rank = operators[row].rank;
        Value right;
        parser->at = rest;
        going = parse_binary(parser, rank + (rank != POWER_RANK), &right) &&
                operate(parser, operators[row].which, *value, right, value);
    }
    parser->depth--;
    return going;
}

static bool parse_branch(Parser *parser, bool taken, Value *value)
{
    const bool was_idle = parser->idle;
    Value unused;
    parser->idle |= !taken;
    const bool parsed = parse_assignment(parser, taken ? value : &unused);
    parser->idle = was_idle;
    return parsed;
}

static bool parse_choice(Parser *parser, Value *value)
{
    if (!parse_binary(parser, 0, value)) {
        return false;
    }
    const bool first = value_is_true(*value);
    return !take_mark(&parser->at, '?') ||
           (parse_branch(parser, first, value) && expect(parser, ':') &&
            parse_branch(parser, !first, value));
}

static bool parse_assignment(Parser *parser, Value *value)
{
    if (!descend(parser)) {
        return false;
    }
    char name[VALUE_NAME];
    const char *rest = parser->at;
    const bool named = take_name(&rest, name);
    const size_t row = take_operator(&rest);
    const bool compound = row < OPERATOR_ROWS && operators[row].which >= OPERATOR_ADD;
    bool parsed = false;
    if (named && (compound || row == OPERATOR_ROWS) && take_mark(&rest, '=')) {
        Value old;
        parser->at = rest;
        parsed = parse_assignment(parser, value) &&
                 (!compound || (look_up(parser, name, &old) &&
                                operate(parser, operators[row].which, old, *value, value))) &&
                 (parser->idle || scope_set(parser->place, name, *value));
    } else {
        parsed = parse_choice(parser, value);
    }
    parser->depth--;
    return parsed;
}

static bool parse_sequence(Parser *parser, Value *value)
{
    bool going = parse_assignment(parser, value);
    while (going && take_mark(&parser->at, ';') && !at_end(parser->at)) {
        going = parse_assignment(parser, value);
    }
    if (going && *parser->at == ',' && text_is_digit(parser->at[1])) {
        return PLACE_ERROR(parser->place, "numbers in an expression take a decimal point");
    }
    return going;
}

bool expression_read(const Place *place, const char *at, Value *value)
{
    Parser parser = {.place = place, .at = at};
    return parse_sequence(&parser, value) && (at_end(parser.at) || refuse(&parser, "an operator"));
}

static bool append(const Place *place, char *line, size_t *used, const char *text, size_t length)
{
    if (length >= MAX_EXPANDED - *used) {
        return PLACE_ERROR(place, "a line with backticks may come to at most %d KiB",
                           MAX_EXPANDED >> 10);
    }
    memcpy(line + *used, text, length);
    line[ *used += length] = '\0';
    return true;
}

static bool append_value(Parser *parser, bool guard_thousands, char *line, size_t *used)
{
    Value value;
    char digits[VALUE_DIGITS];
    const char *text = parse_sequence(parser, &value) && expect(parser, '`')
                           ? value_as_text(parser->place, value, digits)
                           : NULL;
    const char *point = text && value.kind == VALUE_NUMBER ? strchr(text, '.') : NULL;
    const bool padded = guard_thousands && point && strlen(point) == 4;
    return text && append(parser->place, line, used, text, strlen(text)) &&
           append(parser->place, line, used, "0", padded);
}

char *expression_expand(const Place *place, const char *at, bool guard_thousands)
{
    Parser parser = {.place = place, .at = at};
    char *line = malloc(MAX_EXPANDED);
    size_t used = 0;
    bool going = line ? append(place, line, &used, "", 0) : memory_ran_out(place->script->report);
    for (bool in_comment = false; going && *parser.at;) {
        in_comment |= (*parser.at == ' ' || *parser.at == '\t') && parser.at[1] == '#';
        if (*parser.at == '`' && !in_comment) {
            parser.at++;
            going = append_value(&parser, guard_thousands, line, &used);
        } else {
            parser.at += parser.at[0] == '\\' && parser.at[1] == '`';
            going = append(place, line, &used, parser.at++, 1);
        }
    }
    if (!going) {
        free(line);
    }
    return going ? line : NULL;
}
