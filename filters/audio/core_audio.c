#include "filters/audio/core_audio.h"

#include <string.h>

enum { BY_DESCRIPTIONS = 0, BY_MASK = 1, B_FORMAT = 107, DESCRIPTION_BYTES = 20 };

/* Labels 1 to 18 are the bits of a mask. 5 and 6, the surround pair, are at the sides where the
 * rear pair is there too. */
enum { SURROUND_LEFT = 5, SURROUND_RIGHT, SIDE_LEFT = 10, REAR_LEFT = 33, REAR_RIGHT };

/* A letter for each label: F is the LFE, l and r the surround pair, a and d lie beside the centre,
 * b is the rear centre, and x and y are the rear pair. */
static const char letters[] = "LRCFlradb";

static const struct {
    uint16_t tag;
    char channels[SPEAKERS_MOST_USUAL + 1];
} layouts[] = {
    {108, "LRlr"},     {109, "LRxyC"},    {110, "LRxyCb"},   {111, "LRxyCblr"}, {113, "LRC"},
    {114, "CLR"},      {115, "LRCb"},     {116, "CLRb"},     {117, "LRClr"},    {118, "LRlrC"},
    {119, "LCRlr"},    {120, "CLRlr"},    {121, "LRCFlr"},   {122, "LRlrCF"},   {123, "LCRlrF"},
    {124, "CLRlrF"},   {125, "LRCFlrb"},  {126, "LRCFlrad"}, {127, "CadLRlrF"}, {128, "LRCFlrxy"},
    {129, "LRlrCFad"}, {131, "LRb"},      {132, "LRlr"},     {133, "LRF"},      {134, "LRFb"},
    {135, "LRFlr"},    {136, "LRCF"},     {137, "LRCFb"},    {138, "LRlrF"},    {139, "LRlrCb"},
    {140, "LRlrCxy"},  {141, "CLRlrb"},   {142, "CLRlrbF"},  {143, "CLRlrxy"},  {144, "CLRlrxyb"},
    {148, "LRlrCad"},  {149, "CF"},       {150, "LCR"},      {151, "LCRb"},     {152, "LCRF"},
    {153, "LRbF"},     {154, "LCRbF"},    {155, "LCRlrb"},   {156, "LCRlrxy"},  {157, "LCRlrFb"},
    {160, "LCRlrFxy"}, {183, "CLRlrxyF"}, {185, "LRxy"},     {186, "LRCxy"},    {187, "LRCFxy"},
    {189, "LRCFxylr"},
};

typedef struct {
    uint32_t labels[SPEAKER_KINDS];
    uint32_t count;
} Labels;

static Labels labels_of_tag(uint64_t tag)
{
    Labels found = {0};
    for (size_t index = 0; index < sizeof layouts / sizeof *layouts; index++) {
        for (const char *at = layouts[index].channels; layouts[index].tag == tag && *at; at++) {
            const char *letter = strchr(letters, *at);
            found.labels[found.count++] = letter       ? (uint32_t)(letter - letters) + 1
                                          : *at == 'x' ? REAR_LEFT
                                                       : REAR_RIGHT;
        }
    }
    return found;
}

static Labels labels_described(Bytes *bytes, uint64_t at)
{
    const uint64_t count = bytes_number(bytes, at, 4, ORDER_BIG);
    Labels found = {.count = count <= SPEAKER_KINDS ? (uint32_t)count : 0};
    for (uint32_t index = 0; index < found.count; index++) {
        found.labels[index] =
            (uint32_t)bytes_number(bytes, at + 4 + index * DESCRIPTION_BYTES, 4, ORDER_BIG);
    }
    return found;
}

/* 0 for a label that is no loudspeaker of a mask. */
static uint32_t speaker_of(uint32_t label, bool has_rear)
{
    if (label == REAR_LEFT || label == REAR_RIGHT) {
        label += SURROUND_LEFT - REAR_LEFT;
    } else if (has_rear && (label == SURROUND_LEFT || label == SURROUND_RIGHT)) {
        label += SIDE_LEFT - SURROUND_LEFT;
    }
    return label >= 1 && label <= SPEAKER_KINDS ? 1U << (label - 1) : 0;
}

static ChannelOrder order_of(const Labels *found)
{
    bool has_rear = false;
    for (uint32_t index = 0; index < found->count; index++) {
        has_rear |= found->labels[index] == REAR_LEFT;
    }
    ChannelOrder order = {.placed = found->count};
    for (uint32_t index = 0; index < found->count; index++) {
        const uint32_t speaker = speaker_of(found->labels[index], has_rear);
        if (speaker == 0 || order.speakers.mask & speaker) {
            return (ChannelOrder){0};
        }
        order.speakers.mask |= speaker;
    }
    for (uint32_t index = 0; index < found->count; index++) {
        order.places[index] = (uint8_t)speakers_place(order.speakers.mask,
                                                      speaker_of(found->labels[index], has_rear));
    }
    return order;
}

ChannelOrder core_audio_order(Bytes *bytes, uint64_t at, bool by_ffmpeg)
{
    const uint64_t tag = bytes_number(bytes, at, 2, ORDER_BIG);
    if (tag == BY_MASK) {
        return (ChannelOrder){.speakers.mask = (uint32_t)bytes_number(bytes, at + 4, 4, ORDER_BIG)};
    }
    if (tag == B_FORMAT) {
        return (ChannelOrder){.speakers.ambisonic = true};
    }
    const Labels found =
        tag == BY_DESCRIPTIONS ? labels_described(bytes, at + 8) : labels_of_tag(tag);
    ChannelOrder order = order_of(&found);
    enum { WIDE_7_1 = 126, USUAL_7_1 = 128 };
    if (by_ffmpeg && (tag == WIDE_7_1 || tag == USUAL_7_1)) {
        order.placed = 0;
        if (tag == WIDE_7_1) {
            order.speakers.mask ^= SPEAKER_RL | SPEAKER_RR | SPEAKER_SL | SPEAKER_SR;
        }
    }
    return order;
}
