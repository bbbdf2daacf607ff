/* Each transform reduces x modulo the factors of z^N - 1, and evaluates each remainder at enough
 * points to multiply it. Only those additions are written down. Cyclic convolution treats x and y
 * alike but for their direction, so the additions after the products are the same ones transposed,
 * and the Chinese remainder theorem's fractions all fall to the taps. */
#include "algorithms/winograd.h"

#include "modules/module.h"

#include <string.h>

#define POINTS_3(x) "a0=" x "0+" x "1+" x "2 a1=" x "0-" x "2 a2=" x "1-" x "2 a3=" x "0-" x "1"
#define POINTS_4(x)                                                                                \
    "t0=" x "0+" x "2 t1=" x "1+" x "3 a0=t0+t1 a1=t0-t1 a2=" x "0-" x "2 a3=" x "1-" x "3 "       \
    "a4=a2+a3"

static const struct {
    const char *name;
    const char *pre;
} transforms[] = {
    {"c2", "a0=x0+x1 a1=x0-x1"},
    {"c3", POINTS_3("x")},
    {"c4", POINTS_4("x")},

    /* The remainder of four terms takes three products of three. */
    {"c5", "a0=x0+x1+x2+x3+x4 a1=x0-x4 a2=x1-x4 a3=x0-x1 a4=x2-x4 a5=x3-x4 a6=x2-x3 "
           "a7=x0-x2 a8=x1-x3 a9=a3-a6"},

    /* The remainder's even terms, its odd terms and their difference, at 0, infinity, -1, 1, -2. */
    {"c7", "a0=x0+x1+x2+x3+x4+x5+x6 "
           "a1=x0-x6 a2=x4-x6 d0=x4-x2 e0=a1+a2+a2 a3=a1+d0 a4=e0-d0 a5=e0+d0+d0 "
           "a6=x1-x6 a7=x5-x6 d1=x5-x3 e1=a6+a7+a7 a8=a6+d1 a9=e1-d1 a10=e1+d1+d1 "
           "a11=a1-a6 a12=a2-a7 a13=a3-a8 a14=a4-a9 a15=a5-a10"},

    /* The remainder modulo z^4 + 1 goes as that of c5, and the other is four points. */
    {"c8", "a5=x0-x4 a6=x1-x5 a7=a5+a6 a8=x2-x6 a9=x3-x7 a10=a8+a9 a11=a5+a8 a12=a6+a9 a13=a7+a10 "
           "s0=x0+x4 s1=x1+x5 s2=x2+x6 s3=x3+x7 " POINTS_4("s")},

    /* Modulo z^6 + z^3 + 1, z^3 is a cube root of unity, w. That leaves three complex terms, which
     * are taken at 0, infinity, 1, -1 and w, for three products each. */
    {"c9", "a4=x0-x6 a5=x3-x0 a6=x6-x3 a7=x2-x8 a8=x5-x2 a9=x8-x5 p0=x1-x7 p1=x4-x1 "
           "t0=a4+a7 t1=a5+a8 a10=t0+p0 a11=t1+p1 a12=a10+a11 a13=t0-p0 a14=t1-p1 a15=a13+a14 "
           "a16=a5+p0+a9 a17=a6+p1+a7 a18=a16+a17 "
           "s0=x0+x3+x6 s1=x1+x4+x7 s2=x2+x5+x8 " POINTS_3("s")},
};

const char *winograd_name(size_t index)
{
    return index < sizeof transforms / sizeof transforms[0] ? transforms[index].name : NULL;
}

/* Gauss and Jordan's elimination on the first `count` columns, which are positive definite. */
static void solve(double rows[][MODULE_MAX_LEAVES + WINOGRAD_MAX_SIZE], int count, int width)
{
    for (int pivot = 0; pivot < count; pivot++) {
        for (int row = 0; row < count; row++) {
            const double factor = (rows[row][pivot] - (row == pivot)) / rows[pivot][pivot];
            for (int column = pivot; column < width; column++) {
                rows[row][column] -= factor * rows[pivot][column];
            }
        }
    }
}

/* The way from x[j] to y[N-1-k] must weigh h[N-1-k-j]. It weighs the sum over the leaves i of
 * pre[i][j] * pre[i][k] * (split h)[i]. These are the normal equations of that demand. */
static void derive_split(const Flow *pre, double split[][WINOGRAD_MAX_SIZE])
{
    const int size = pre->input_count;
    const int leaves = pre->output_count;
    FlowWeights weights;
    ft_flow_weights(pre, weights);
    double rows[MODULE_MAX_LEAVES][MODULE_MAX_LEAVES + WINOGRAD_MAX_SIZE] = {{0}};
    for (int leaf = 0; leaf < leaves; leaf++) {
        const double *own = weights[pre->outputs[leaf]][0];
        for (int j = 0; j < size; j++) {
            for (int k = 0; k < size; k++) {
                for (int i = 0; i < leaves; i++) {
                    const double *other = weights[pre->outputs[i]][0];
                    rows[leaf][i] += own[j] * own[k] * other[j] * other[k];
                }
                rows[leaf][leaves + (2 * size - 1 - k - j) % size] += own[j] * own[k];
            }
        }
    }
    solve(rows, leaves, leaves + size);
    for (int leaf = 0; leaf < leaves; leaf++) {
        memcpy(split[leaf], rows[leaf] + leaves, (size_t)size * sizeof split[0][0]);
    }
}

bool winograd_find(const char *name, Flow *pre, Flow *post, double split[][WINOGRAD_MAX_SIZE])
{
    for (size_t i = 0; winograd_name(i); i++) {
        if (strcmp(name, transforms[i].name) == 0) {
            ft_flow_parse(pre, transforms[i].pre, 'x', 'a');
            ModuleGraph transposed = {.pre = *pre};
            ft_module_transpose(&transposed);
            *post = transposed.post;
            derive_split(pre, split);
            return true;
        }
    }
    return false;
}
