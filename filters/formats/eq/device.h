/* "Device: Speakers Realtek; Headphones": the sections of a file that serve one sound device. */
#ifndef FIRTREE_FILTERS_FORMATS_EQ_DEVICE_H
#define FIRTREE_FILTERS_FORMATS_EQ_DEVICE_H

#include "filters/formats/eq/script.h"

enum { DEVICE_MAX_NAMES = 64, DEVICE_NAME = 256 };

/* One serves a file and all that it includes. Start with only `root` set. */
typedef struct Devices {
    const Text *root;
    bool surveyed;
    char (*names)[DEVICE_NAME]; /* each that a Device line gives, once */
    size_t count;
    uint64_t lines[DEVICE_MAX_NAMES]; /* each different Device line, as a bit for each name */
    size_t line_count;
    const char *chosen; /* the whole name of the device, once it has been needed */
} Devices;

/* Is given what follows the colon, and sets the place's `other_device`. */
bool read_device(Place *place, const char *at);

/* For expressions. NULL, and an error, where nothing tells it. */
const char *device_name(const Place *place);

void devices_free(Devices *devices);

#endif
