#include "cli/live/pipewire/volume.h"

#include <math.h>
#include <spa/param/props.h>
#include <spa/pod/iter.h>

bool volume_read(Volume *volume, const struct spa_pod *props)
{
    if (!props || !spa_pod_is_object(props)) {
        return false;
    }
    const struct spa_pod_prop *mute = spa_pod_find_prop(props, NULL, SPA_PROP_mute);
    const struct spa_pod_prop *gains = spa_pod_find_prop(props, NULL, SPA_PROP_channelVolumes);
    const uint32_t channels = gains ? spa_pod_copy_array(&gains->value, SPA_TYPE_Float,
                                                         volume->gains, SPA_AUDIO_MAX_CHANNELS)
                                    : 0;
    volume->channels = channels ? channels : volume->channels;
    return (mute && spa_pod_get_bool(&mute->value, &volume->muted) == 0) || channels > 0;
}

const struct spa_pod *volume_write(const Volume *volume, uint32_t id,
                                   struct spa_pod_builder *builder)
{
    return spa_pod_builder_add_object(
        builder, SPA_TYPE_OBJECT_Props, id, SPA_PROP_channelVolumes,
        SPA_POD_Array(sizeof(float), SPA_TYPE_Float, volume->channels, volume->gains),
        SPA_PROP_mute, SPA_POD_Bool(volume->muted));
}

static float loudest(const Volume *volume)
{
    float most = 0;
    for (uint32_t channel = 0; channel < volume->channels; channel++) {
        most = fmaxf(most, volume->gains[channel]);
    }
    return most;
}

Volume volume_fit(const Volume *level, const Volume *shape)
{
    if (level->channels == shape->channels) {
        return *level;
    }
    Volume fitted = {.channels = shape->channels, .muted = level->muted};
    const float most = loudest(shape);
    for (uint32_t channel = 0; channel < shape->channels; channel++) {
        fitted.gains[channel] = loudest(level) * (most > 0 ? shape->gains[channel] / most : 1);
    }
    return fitted;
}

Volume volume_unity(uint32_t channels)
{
    Volume volume = {.channels = channels};
    for (uint32_t channel = 0; channel < channels; channel++) {
        volume.gains[channel] = 1;
    }
    return volume;
}

bool volume_equal(const Volume *one, const Volume *other)
{
    bool equal = one->channels == other->channels && one->muted == other->muted;
    for (uint32_t channel = 0; equal && channel < one->channels; channel++) {
        equal = one->gains[channel] == other->gains[channel];
    }
    return equal;
}
