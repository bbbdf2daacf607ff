#include "filters/formats/sofa.h"

#include <math.h>
#include <mysofa.h>
#include <string.h>

#include "filters/formats/formats.h"
#include "filters/formats/hdf5.h"
#include "filters/memory.h"
#include "filters/shape/binaural.h"

/* libmysofa holds the whole set in memory, and refuses an array of over 256 MiB itself. */
enum { MOST_BYTES = 256 << 20, FAR_OFF_DEGREES = 10, COORDINATES = 3 };

typedef struct MYSOFA_HRTF Head;

static const char *attribute(struct MYSOFA_ATTRIBUTE *attributes, const char *name)
{
    for (; attributes; attributes = attributes->next) {
        if (attributes->name && attributes->value && strcmp(attributes->name, name) == 0) {
            return attributes->value;
        }
    }
    return "";
}

static Head *open_head(const Input *input, Report *report)
{
    if (input->size > MOST_BYTES) {
        report_error(report, input->path, 0, "the file is past the limit of %d MiB for SOFA",
                     MOST_BYTES >> 20);
        return NULL;
    }
    if (!hdf5_check_attributes(input, report)) {
        return NULL;
    }
    /* By name, as libmysofa 1.3 reads past the end of a damaged file that is in memory. */
    int fault = MYSOFA_OK;
    Head *head = mysofa_load(strcmp(input->path, "-") == 0 ? "./-" : input->path, &fault);
    if (head) {
        return head;
    }
    if (fault == MYSOFA_NO_MEMORY) {
        memory_ran_out(report);
    }
    report_error(report, input->path, 0, "%s",
                 fault == MYSOFA_UNSUPPORTED_FORMAT
                     ? "this file uses a part of HDF5 that libmysofa cannot read; save it again "
                       "with the SOFA Toolbox"
                     : "libmysofa cannot read this HDF5 file: it is not SOFA, is damaged or cut "
                       "off, is too large, or is newer than the library");
    return NULL;
}

static bool holds(const struct MYSOFA_ARRAY *array, uint64_t count)
{
    return array->values && array->elements == count;
}

/* libmysofa does not hold the arrays to the dimensions. */
static bool arrays_are_whole(const Head *head)
{
    const uint64_t responses = (uint64_t)head->M * EARS;
    return head->N && head->N <= FIRTREE_MAX_TAPS && holds(&head->DataIR, responses * head->N) &&
           holds(&head->SourcePosition, (uint64_t)head->M * COORDINATES) &&
           holds(&head->DataSamplingRate, 1) &&
           (!head->DataDelay.values || holds(&head->DataDelay, EARS) ||
            holds(&head->DataDelay, responses));
}

static bool check_head(Head *head, const char *path, Report *report)
{
    const char *convention = attribute(head->attributes, "SOFAConventions");
    if (strcmp(convention, "SimpleFreeFieldHRIR") != 0) {
        return report_error(report, path, 0,
                            "its SOFA convention is \"%.40s\", and only SimpleFreeFieldHRIR is "
                            "read; look for that edition of the set",
                            convention);
    }
    if (head->R != EARS) {
        return report_error(report, path, 0, "it has %u receivers, and not two ears", head->R);
    }
    if (!arrays_are_whole(head)) {
        return report_error(report, path, 0, "the SOFA file is damaged: its sizes do not agree");
    }
    const char *type = attribute(head->SourcePosition.attributes, "Type");
    if (mysofa_check(head) != MYSOFA_OK ||
        (strcmp(type, "spherical") != 0 && strcmp(type, "cartesian") != 0)) {
        return report_error(report, path, 0,
                            "its listener, ears or sources are not placed or described as "
                            "SimpleFreeFieldHRIR requires");
    }
    return taps_rate_within_limits(head->DataSamplingRate.values[0], path, 0, report);
}

/* In degrees to the left, within the ranges of ITU-R BS.775 and BS.2051. */
static int azimuth_of(Stand stand, const Surround *surround)
{
    static const int with_two_pairs[STANDS] = {30, -30, 0, 150, -150, 90, -90};
    static const int with_one_pair[STANDS] = {30, -30, 0, 110, -110, 110, -110};
    return (surround->two_pairs_behind ? with_two_pairs : with_one_pair)[stand];
}

typedef struct {
    size_t index;
    double degrees_off;
} Measurement;

/* Of several distances, the one nearest to a metre wins. */
static Measurement find_nearest(const Head *head, int azimuth)
{
    const double angle = azimuth * M_PI / 180;
    Measurement nearest = {0, INFINITY};
    double least = INFINITY;
    for (size_t index = 0; index < head->M; index++) {
        const float *at = head->SourcePosition.values + COORDINATES * index;
        const double metres = hypot(hypot((double)at[0], at[1]), at[2]);
        const double cosine = (at[0] * cos(angle) + at[1] * sin(angle)) / metres;
        const double degrees = acos(fmax(-1, fmin(cosine, 1))) * 180 / M_PI;
        const double misfit = degrees + FAR_OFF_DEGREES * fabs(log(metres));
        if (misfit < least) {
            least = misfit;
            nearest = (Measurement){index, degrees};
        }
    }
    return nearest;
}

/* A delay may be negative, to say that one ear is early. All are then moved to make room. */
static float least_delay(const struct MYSOFA_ARRAY *delays)
{
    float least = 0;
    for (size_t index = 0; index < delays->elements; index++) {
        least = fminf(least, roundf(delays->values[index]));
    }
    return least;
}

static bool add_response(const Head *head, size_t response, const char *path, Taps *taps,
                         Report *report)
{
    const struct MYSOFA_ARRAY *delays = &head->DataDelay;
    const float delay =
        delays->values ? roundf(delays->values[response % delays->elements]) - least_delay(delays)
                       : 0;
    if (!(delay >= 0 && delay <= (float)taps->rate)) {
        return report_error(report, path, 0, "the delay of measurement %zu is over a second",
                            response / EARS + 1);
    }
    float *impulse = taps_add_impulse(taps, (size_t)delay + head->N, report);
    for (size_t tap = 0; impulse && tap < head->N; tap++) {
        const float value = head->DataIR.values[response * head->N + tap];
        if (!tap_is_sane(value)) {
            return report_error(report, path, 0,
                                "tap %zu of measurement %zu is NaN, infinite or huge", tap,
                                response / EARS + 1);
        }
        impulse[(size_t)delay + tap] = value;
    }
    return impulse;
}

static bool add_stand(const Head *head, int azimuth, const char *path, Taps *taps, Report *report)
{
    const Measurement nearest = find_nearest(head, azimuth);
    if (isinf(nearest.degrees_off)) {
        return report_error(report, path, 0, "none of its sources has a direction");
    }
    if (nearest.degrees_off > FAR_OFF_DEGREES + 0.5) {
        report_warning(report, path, 0,
                       "nothing was measured at %d degrees to the %s, and the nearest direction is "
                       "%.0f degrees off",
                       abs(azimuth), azimuth < 0 ? "right" : "left", nearest.degrees_off);
    }
    return add_response(head, EARS * nearest.index, path, taps, report) &&
           add_response(head, EARS * nearest.index + 1, path, taps, report);
}

static Taps *place_speakers(const Head *head, const Surround *surround, const char *path,
                            Report *report)
{
    const uint32_t rate = (uint32_t)lroundf(head->DataSamplingRate.values[0]);
    Taps *taps = taps_new(surround->inputs, EARS, rate, "SOFA", report);
    size_t ends[STANDS] = {0}; /* of each stand's pair of impulses */
    bool going = taps;
    for (uint32_t input = 0; going && input < surround->inputs; input++) {
        const Stand stand = surround->stands[input];
        if (!ends[stand]) {
            going = add_stand(head, azimuth_of(stand, surround), path, taps, report);
            ends[stand] = taps->impulse_count;
        }
        for (uint32_t ear = 0; going && ear < EARS; ear++) {
            going = taps_connect(taps, input, ear, ends[stand] - EARS + ear, report);
        }
    }
    return taps_kept_if(going, taps);
}

Taps *sofa_read(Reader *reader, const Input *input)
{
    Surround surround;
    if (!surround_of(reader->options, &surround)) {
        report_error(reader->report, input->path, 0,
                     "SOFA serves the loudspeakers of 7.1 and any part of them, such as stereo or "
                     "5.1, and these %u channels are others",
                     reader->options->inputs);
        return NULL;
    }
    Head *head = open_head(input, reader->report);
    Taps *taps = NULL;
    if (head && check_head(head, input->path, reader->report)) {
        mysofa_tocartesian(head);
        taps = place_speakers(head, &surround, input->path, reader->report);
    }
    mysofa_free(head);
    return taps;
}
