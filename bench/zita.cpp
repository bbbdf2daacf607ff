#include "bench/zita.h"

#include <algorithm>
#include <memory>
#include <zita-convolver.h>

struct Zita {
    Convproc engine;
    uint32_t side = 0;
    uint32_t period = 0;
};

Zita *zita_open(uint32_t side, const float *taps, size_t length, uint32_t period)
{
    auto zita = std::make_unique<Zita>();
    zita->side = side;
    zita->period = period;
    if (zita->engine.configure(side, side, length, period, period, Convproc::MAXPART, 1) != 0) {
        return nullptr;
    }
    for (uint32_t path = 0; path < side * side; path++) {
        zita->engine.impdata_create(path / side, path % side, 1, const_cast<float *>(taps + path),
                                    0, static_cast<int32_t>(length));
    }
    return zita->engine.start_process(0, SCHED_OTHER) == 0 ? zita.release() : nullptr;
}

void zita_close(Zita *zita)
{
    delete zita;
}

const float *zita_call(Zita *zita, const float *in)
{
    for (uint32_t input = 0; input < zita->side; input++, in += zita->period) {
        std::copy_n(in, zita->period, zita->engine.inpdata(input));
    }
    zita->engine.process(true);
    return zita->engine.outdata(0);
}
