/* What an EQ file describes, worked out a frequency at a time from analogue prototypes. It reads
 * only well-formed files, and shares no code with the product. */
#ifndef FIRTREE_TESTS_FILTERS_FORMATS_EQ_MODEL_H
#define FIRTREE_TESTS_FILTERS_FORMATS_EQ_MODEL_H

#include <complex.h>
#include <stddef.h>

/* `type` is "PK", "LSC", "HSC", "LP", "HP", "LP1", "HP1", "BP", "NO" or "AP". */
double complex model_filter(const char *type, double centre, double gain, double q, double rate,
                            double frequency);

/* From `input` to `output` of a stereo pair, at each of the frequencies. Curves have no phase. */
void model_response(const char *path, int input, int output, double rate, const double *frequencies,
                    size_t count, double complex *response);

#endif
