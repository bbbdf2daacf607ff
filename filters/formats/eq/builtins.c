#include "filters/formats/eq/builtins.h"

#include <math.h>
#include <string.h>

#include "filters/formats/eq/device.h"

enum { USUAL_CHANNELS = 2 };

static Value channel_count(const Place *place, const char *name, uint32_t count, uint32_t other)
{
    if (!count && !other) {
        PLACE_WARNING(place, "no audio is at hand to give %s, so it is taken as %d", name,
                      USUAL_CHANNELS);
    }
    return value_number(count ? count : other ? other : USUAL_CHANNELS);
}

bool builtin_constant(const Place *place, const char *name, Value *result)
{
    const LoadOptions *options = place->script->reader->options;
    if (text_equal(name, "pi") || text_equal(name, "e")) {
        *result = value_number(name[1] ? M_PI : M_E);
    } else if (text_equal(name, "true") || text_equal(name, "false")) {
        *result = value_truth(text_equal(name, "true"));
    } else if (text_equal(name, "sampleRate")) {
        *result = value_number(place->script->rate);
    } else if (text_equal(name, "inputChannelCount")) {
        *result = channel_count(place, name, options->inputs, options->outputs);
    } else if (text_equal(name, "outputChannelCount")) {
        *result = channel_count(place, name, options->outputs, options->inputs);
    } else if (text_equal(name, "stage")) {
        *result = value_text(place->pre_mix ? "pre-mix" : "post-mix");
    } else if (text_equal(name, "deviceName") || text_equal(name, "connectionName") ||
               text_equal(name, "deviceGuid")) {
        *result = value_text(device_name(place));
        return result->text;
    } else {
        return PLACE_ERROR(place, "\"%s\" has no value; is it misspelt, or its Eval missing?",
                           name);
    }
    return true;
}

static bool give_number(const Place *place, double number, Value *result)
{
    *result = value_number(number);
    return isfinite(number) ||
           PLACE_ERROR(place, "the expression divides by 0, or has no finite value");
}

static bool need_numbers(const Place *place, const Value *values, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        if (!value_is_numeric(values[index])) {
            return PLACE_ERROR(place, "a number is needed here, not a %s",
                               values[index].kind == VALUE_TEXT ? "text" : "list");
        }
    }
    return true;
}

static double add(double one, double other)
{
    return one + other;
}

static const struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    bool of_many;
} maths[] = {
    {"abs", .of_one = fabs},    {"sqrt", .of_one = sqrt},   {"cbrt", .of_one = cbrt},
    {"exp", .of_one = exp},     {"ln", .of_one = log},      {"log", .of_one = log},
    {"log2", .of_one = log2},   {"log10", .of_one = log10}, {"sin", .of_one = sin},
    {"cos", .of_one = cos},     {"tan", .of_one = tan},     {"asin", .of_one = asin},
    {"acos", .of_one = acos},   {"atan", .of_one = atan},   {"sinh", .of_one = sinh},
    {"cosh", .of_one = cosh},   {"tanh", .of_one = tanh},   {"asinh", .of_one = asinh},
    {"acosh", .of_one = acosh}, {"atanh", .of_one = atanh}, {"(int)", .of_one = trunc},
    {"pow", .of_two = pow},     {"hypot", .of_two = hypot}, {"atan2", .of_two = atan2},
    {"fmod", .of_two = fmod},   {"min", NULL, fmin, true},  {"max", NULL, fmax, true},
    {"sum", NULL, add, true},
};

static bool call_maths(const Place *place, size_t row, const Value *arguments, size_t count,
                       Value *result)
{
    if (maths[row].of_many ? count == 0 : count != (maths[row].of_one ? 1U : 2U)) {
        return PLACE_ERROR(place, "%s cannot take %zu values", maths[row].name, count);
    }
    if (!need_numbers(place, arguments, count)) {
        return false;
    }
    double number = arguments[0].number;
    for (size_t index = 1; index < count; index++) {
        number = maths[row].of_two(number, arguments[index].number);
    }
    return give_number(place, maths[row].of_one ? maths[row].of_one(number) : number, result);
}

static bool change_case(const Place *place, const char *text, char from, char to, Value *result)
{
    char *changed = scope_new_text(place, strlen(text));
    for (size_t at = 0; changed && text[at]; at++) {
        changed[at] = (char)(text[at] + (text[at] >= from && text[at] < from + 26 ? to - from : 0));
    }
    *result = value_text(changed);
    return changed;
}

bool builtin_function(const Place *place, const char *name, const Value *arguments, size_t count,
                      Value *result)
{
    for (size_t row = 0; row < sizeof maths / sizeof *maths; row++) {
        if (text_equal(name, maths[row].name)) {
            return call_maths(place, row, arguments, count, result);
        }
    }
    if (text_after(name, "readReg") || text_after(name, "regex")) {
        return PLACE_ERROR(place, "%s is not supported; %s", name,
                           text_after(name, "regex") ? "choose a device with a Device line"
                                                     : "write the value in its place");
    }
    if (count == 1 && text_equal(name, "sizeof")) {
        return give_number(place, arguments->kind == VALUE_LIST ? arguments->count : 1, result);
    }
    const char *text = count == 1 && arguments->kind == VALUE_TEXT ? arguments->text : NULL;
    if (text && text_equal(name, "strlen")) {
        return give_number(place, (double)strlen(text), result);
    }
    if (text && text_equal(name, "str2dbl")) {
        *result = value_number(0);
        return text_number(text_skip_blanks(text), false, &result->number) ||
               PLACE_ERROR(place, "\"%.40s\" is not a number", text);
    }
    if (text && text_equal(name, "tolower")) {
        return change_case(place, text, 'A', 'a', result);
    }
    if (text && text_equal(name, "toupper")) {
        return change_case(place, text, 'a', 'A', result);
    }
    return PLACE_ERROR(place, "there is no function \"%s\" for these values", name);
}

static bool join(const Place *place, Value left, Value right, Value *result)
{
    char digits[2][VALUE_DIGITS];
    const char *first = value_as_text(place, left, digits[0]);
    const char *second = value_as_text(place, right, digits[1]);
    char *joined = first && second ? scope_new_text(place, strlen(first) + strlen(second)) : NULL;
    if (joined) {
        stpcpy(stpcpy(joined, first), second);
    }
    *result = value_text(joined);
    return joined;
}

static bool work_on_bits(const Place *place, Operator which, double a, double b, Value *result)
{
    if (a != trunc(a) || b != trunc(b) || fmax(fabs(a), fabs(b)) > UINT32_MAX) {
        return PLACE_ERROR(place, "&, |, << and >> take whole numbers of 32 bits");
    }
    return give_number(place,
                       which == OPERATOR_BIT_OR       ? (double)((int64_t)a | (int64_t)b)
                       : which == OPERATOR_BIT_AND    ? (double)((int64_t)a & (int64_t)b)
                       : which == OPERATOR_SHIFT_LEFT ? floor(a * exp2(b))
                                                      : floor(a * exp2(-b)),
                       result);
}

static bool work_on_numbers(const Place *place, Operator which, double a, double b, Value *result)
{
    switch (which) {
    case OPERATOR_ADD:
        return give_number(place, a + b, result);
    case OPERATOR_SUBTRACT:
        return give_number(place, a - b, result);
    case OPERATOR_MULTIPLY:
        return give_number(place, a * b, result);
    case OPERATOR_DIVIDE:
        return give_number(place, b != 0 ? a / b : NAN, result);
    case OPERATOR_POWER:
        return give_number(place, pow(a, b), result);
    default:
        return work_on_bits(place, which, a, b, result);
    }
}

static Value compare(Operator which, double a, double b)
{
    const bool truths[] = {
        [OPERATOR_OR] = a + b > 0,    [OPERATOR_AND] = a + b > 1,  [OPERATOR_XOR] = a != b,
        [OPERATOR_EQUAL] = a == b,    [OPERATOR_UNEQUAL] = a != b, [OPERATOR_AT_MOST] = a <= b,
        [OPERATOR_AT_LEAST] = a >= b, [OPERATOR_LESS] = b > a,     [OPERATOR_GREATER] = a > b};
    return value_truth(truths[which]);
}

bool builtin_operator(const Place *place, Operator which, Value left, Value right, Value *result)
{
    if (which <= OPERATOR_XOR) {
        *result = compare(which, value_is_true(left), value_is_true(right));
        return true;
    }
    if (which <= OPERATOR_GREATER && left.kind == VALUE_TEXT && right.kind == VALUE_TEXT) {
        const int order = strcmp(left.text, right.text);
        *result = compare(which, order, 0);
        return true;
    }
    if (which == OPERATOR_ADD && (left.kind == VALUE_TEXT || right.kind == VALUE_TEXT)) {
        return join(place, left, right, result);
    }
    if (!need_numbers(place, (const Value[]){left, right}, 2)) {
        return false;
    }
    if (which <= OPERATOR_GREATER) {
        *result = compare(which, left.number, right.number);
        return true;
    }
    return work_on_numbers(place, which, left.number, right.number, result);
}
