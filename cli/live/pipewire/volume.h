/* The volume and mute of an output. */
#ifndef FIRTREE_CLI_LIVE_PIPEWIRE_VOLUME_H
#define FIRTREE_CLI_LIVE_PIPEWIRE_VOLUME_H

#include <spa/param/audio/raw.h>
#include <spa/pod/builder.h>

typedef struct {
    uint32_t channels; /* 0 while it is unknown */
    float gains[SPA_AUDIO_MAX_CHANNELS];
    bool muted;
} Volume;

/* Takes over what these Props hold of it. Returns whether they held anything. */
bool volume_read(Volume *volume, const struct spa_pod *props);

/* Adds it as an object of Props, within the parameter `id`. */
const struct spa_pod *volume_write(const Volume *volume, uint32_t id,
                                   struct spa_pod_builder *builder);

/* `shape` at the level of `level`. With as many channels it is `level` itself, and otherwise it
 * keeps its own balance. */
Volume volume_fit(const Volume *level, const Volume *shape);

/* Full volume. */
Volume volume_unity(uint32_t channels);

bool volume_equal(const Volume *one, const Volume *other);

#endif
