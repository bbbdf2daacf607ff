/* What the fuzz targets share. Each is one file that defines LLVMFuzzerTestOneInput(). */
#ifndef FIRTREE_TESTS_FUZZ_H
#define FIRTREE_TESTS_FUZZ_H

#include "filters/formats/formats.h"
#include "filters/formats/read.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Aborts unless it holds. */
void fuzz_require(bool holds, const char *what);

/* An empty report; always the same one. */
Report *fuzz_report(void);

/* Requires either sound taps or an error, and frees the taps. */
void fuzz_judge(Taps *taps, const Report *report);

/* The bytes as an open file, to be closed with input_close(). */
void fuzz_input(Input *input, const uint8_t *bytes, size_t size);

/* Answers every included name with one small stereo file, so that no other is opened. */
IncludeMap fuzz_include;

#endif
