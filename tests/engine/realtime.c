/* The audio thread never allocates, frees, locks, makes a system call or touches a fresh page. */
#include "tests/support/realtime.h"
#include "tests/engine/rig.h"

#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static void the_guard_sees_each_offence(void **state)
{
    (void)state;
    if (!realtime_can_watch()) {
        skip();
    }
    volatile char *page = mmap(NULL, 1, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    Offences offences = {0};
    realtime_enter();
    void *volatile memory = malloc(1);
    free(memory);
    pthread_mutex_lock(&mutex);
    pthread_mutex_unlock(&mutex);
    const pid_t parent = getppid();
    *page = 1;
    realtime_leave(&offences);
    assert_int_equal(parent, getppid());
    assert_true(offences.allocations >= 2);
    assert_int_equal(offences.locks, 1);
    assert_int_equal(offences.system_calls, 1);
    assert_true(offences.page_faults >= 1);
    munmap((void *)page, 1);
}

/* Swaps among plans of every kind, with gains, resets and calls of any size between. */
static Offences perform(const TestFilter *filters, size_t count, const Signal *in,
                        const Signal *out)
{
    Offences offences = {0};
    Calls calls = {0, 1500, 1};
    firtree_engine *engine = filter_start(&filters[0]);
    for (size_t round = 0; round < 4 * count; round++) {
        if (round % 7 == 6) {
            assert_int_equal(firtree_swap(engine, NULL), FIRTREE_OK);
        } else {
            filter_swap(engine, &filters[round % count]);
        }
        realtime_enter();
        firtree_set_mix(engine, round % 3 ? 1 : 0.5F, round % 5 ? 0 : 1);
        run_calls(engine, in, out, 0, round % 2 ? 300 : in->frames, &calls);
        if (round % 9 == 8) {
            firtree_reset(engine);
        }
        firtree_set_fade(engine, round % 4 ? 0.02 : 0);
        (void)firtree_swapping(engine);
        (void)firtree_latency(engine);
        realtime_leave(&offences);
    }
    firtree_destroy(engine);
    return offences;
}

static void processing_and_swapping_commit_none(void **state)
{
    (void)state;
    if (!realtime_can_watch()) {
        skip();
    }
    /* Or else new filters would be given pages that old ones have touched. */
    mallopt(M_MMAP_THRESHOLD, 4096);
    static const uint32_t settings[][3] = {
        {200000, 64, 0}, {300, 48, 0}, {50000, 441, 0}, {20, 1, 0}, {90000, 64, 2000}};
    enum { COUNT = sizeof settings / sizeof *settings };
    TestFilter filters[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        filters[i] = filter_empty(2, 2, settings[i][1]);
        filters[i].options.max_delay = settings[i][2];
        for (uint32_t path = 0; path < 3; path++) {
            filter_add(&filters[i], path / 2, path % 2, settings[i][0], path);
        }
    }
    Signal in = signal_noise(2, 250000, 1);
    Signal out = signal_noise(2, 250000, 2);
    Offences offences = perform(filters, COUNT, &in, &out);
    /* The first run faults in code and stack, and the kernel may move a page at any time. */
    for (int again = 0; again < 3 && offences.page_faults > 0; again++) {
        offences.page_faults = perform(filters, COUNT, &in, &out).page_faults;
    }
    assert_no_offences(offences);
    signal_free(&in);
    signal_free(&out);
    for (size_t i = 0; i < COUNT; i++) {
        filter_free(&filters[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_guard_sees_each_offence),
        cmocka_unit_test(processing_and_swapping_commit_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
