/* cmocka, after the headers that it needs. */
#ifndef FIRTREE_TESTS_TEST_H
#define FIRTREE_TESTS_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Fails on NaN too, and shows the value. */
#define assert_below(value, limit)                                                                 \
    do {                                                                                           \
        const double measured_ = (double)(value);                                                  \
        if (!(measured_ < (double)(limit))) {                                                      \
            fail_msg("%s is %g, not below %g", #value, measured_, (double)(limit));                \
        }                                                                                          \
    } while (0)

#endif
