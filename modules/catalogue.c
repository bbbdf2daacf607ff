/* The modules, in the notation of Mou and Duhamel: subfilter b[i] turns a[i] into m[i], and z
 * delays by one block. */
#include "modules/catalogue.h"

#include <string.h>

typedef struct {
    const char *name;
    const char *pre;
    const char *split;
    const char *post;
} Equations;

#define SPLIT_SUM "b0=h0 b1=h0+h1 b2=h1"
#define SPLIT_DIFFERENCE "b0=h0 b1=h0-h1 b2=h1"
#define SPLIT_THREE "b0=h0 b1=h1 b2=h2 b3=h0+h1 b4=h1+h2 b5=h0+h1+h2"

static const Equations modules[] = {
    /* F(2,2) at the points 0, 1, infinity and 0, -1, infinity; then the same two transposed. */
    {"a1", "a0=x0 a1=x0+x1 a2=x1", SPLIT_SUM, "y0=m0+zm2 y1=m1-m0-m2"},
    {"a2", "a0=x0 a1=x0-x1 a2=x1", SPLIT_DIFFERENCE, "y0=m0+zm2 y1=m0+m2-m1"},
    {"a3", "a0=x0-x1 a1=x0 a2=zx1-x0", SPLIT_SUM, "y0=m1+m2 y1=m1-m0"},
    {"a4", "a0=x0+x1 a1=x0 a2=zx1+x0", SPLIT_DIFFERENCE, "y0=m1+m2 y1=m0-m1"},

    /* F(3,3), plain and transposed. The paper misprints the signs of a1 and a4 in the second. */
    {"a5", "a0=x0 a1=x1 a2=x2 a3=x0+x1 a4=x1+x2 a5=x0+a4", SPLIT_THREE,
     "t0=m0-zm2 t1=m3-m1 t2=m4-m1 y0=t0+zt2 y1=t1-t0 y2=m5-t1-t2"},
    {"a6", "a0=x2-x1 a3=x1-x0 a4=zx2-x0 a1=-a4-a3 a2=-za0 a5=x0", SPLIT_THREE,
     "t0=m4+m5 y0=m2+t0 y1=m1+m3+t0 y2=m0+m3+m5"},

    /* F(3,2) decimates the samples by 3 and the taps by 2, so its pattern repeats after 6 samples.
     * Each line of four is the module once. The sums u and v join three phases into each of its
     * four decimating subfilters, for the first three outputs and for the last. */
    {"a7",
     "d0=x0-zx4 d1=x1-zx5 d2=x2-x0 d3=x3-x1 d4=x4-x2 d5=x5-x3 "
     "a0=d2 a1=x0+x1 a2=x0-x1 a3=d1 "
     "a4=d0 a5=zx4+zx5 a6=zx4-zx5 a7=zd5 "
     "a8=zd4 a9=zx2+zx3 a10=zx2-zx3 a11=zd3 "
     "a12=d5 a13=x3+x4 a14=x3-x4 a15=d4 "
     "a16=d3 a17=x1+x2 a18=x1-x2 a19=d2 "
     "a20=d1 a21=zx5+x0 a22=zx5-x0 a23=d0",
     "b0=h0 b1=(h0+h1)/2 b2=(h0-h1)/2 b3=h1 "
     "b4=h2 b5=(h2+h3)/2 b6=(h2-h3)/2 b7=h3 "
     "b8=h4 b9=(h4+h5)/2 b10=(h4-h5)/2 b11=h5 "
     "b12=b0 b13=b1 b14=b2 b15=b3 b16=b4 b17=b5 b18=b6 b19=b7 b20=b8 b21=b9 b22=b10 b23=b11",
     "u0=m0+m4+m8 u1=m1+m5+m9 u2=m2+m6+m10 u3=m3+m7+m11 "
     "t0=u1+u2 y0=t0-u3 y1=u1-u2 y2=u0+t0 "
     "v0=m12+m16+m20 v1=m13+m17+m21 v2=m14+m18+m22 v3=m15+m19+m23 "
     "t1=v1+v2 y3=t1-v3 y4=v1-v2 y5=v0+t1"},

    /* F(2,2) at 0, 1, -1 and at 1, -1, infinity. The paper misprints b1 in the second. */
    {"a8", "a0=x0 a1=x0+x1 a2=x0-x1", "b0=h0 b1=(h0+h1)/2 b2=(h0-h1)/2",
     "t0=m1+m2-m0 y0=m0+zt0 y1=m1-m2"},
    {"a9", "a0=x0+x1 a1=x0-x1 a2=x1", "b0=(h0+h1)/2 b1=(h0-h1)/2 b2=h1",
     "y0=m0+m1-m2+zm2 y1=m0-m1"},

    /* F(5,5) of appendix B, where f0 and f2 have changed places in print, as have f3 and f5. */
    {"f5",
     "c0=x0+x3 c1=x1+x4 c2=x2 c3=x0-x3 c4=x1-x4 c5=x2 "
     "a0=c0+c1+c2 a1=c0-c2 a2=c1-c2 a3=a1+a2 a4=c3-c4+c5 a5=c3-c5 a6=c3+c4 a7=c4+c5 "
     "a8=x0 a9=x0 a10=x1 a11=x4",
     "g0=(h0+h3)/2 g1=(h1+h4)/2 g2=h2/2 g3=(h3-h0)/2 g4=(h4-h1)/2 g5=-h2/2 "
     "b0=(g0+g1+g2)/3 b1=g0-g2 b2=g1-g2 b3=(b1+b2)/3 b4=(g3-g4+g5)/3 b5=(-2g3-g4+g5)/3 "
     "b6=(g3+2g4+g5)/3 b7=(g3-g4-2g5)/3 b8=h0 b9=h1 b10=h0 b11=h4",
     "u0=m1-m3 u1=m2-m3 d0=m0+u0 d1=m0-u0-u1 d2=m0+u1 "
     "d3=m4-m5+m7 d4=-m4+m6+m7 d5=m4+m5+m6 d6=m9+m10 "
     "f0=d0-d3 f1=d1-d4 f2=d2-d5 f3=d0+d3 f4=d1+d4 f5=d2+d5 t0=f0-m8 t1=f1-d6 "
     "y0=m8+zf5 y1=d6+zt0 y2=f2-m11+zt1 y3=f3+zm11 y4=f4"},

    /* Linear convolutions of Lin and Mitra, equations 25 and 27. Overlapping their outputs gives
     * Type A, and transposing that gives Type S. */
    {"lm2a", "a0=x0 a1=x0+x1 a2=x1", SPLIT_SUM, "y0=m0 y1=m1-m0-m2 y2=m2"},
    {"lm3a", "t0=x0+x2 a0=x0 a1=t0+x1 a2=t0-x1 a3=x0+2x1+4x2 a4=x2",
     "b0=h0/2 b1=(h0+h1+h2)/2 b2=(h0-h1+h2)/6 b3=(h0+2h1+4h2)/6 b4=h2",
     "y0=2m0 y1=-m0+2m1-2m2-m3+2m4 y2=-2m0+m1+m2+2m2-m4 y3=m0-m1-m2+m3-2m4 y4=m4"},

    /* Teixeira and Rodriguez, equation 9: radix 3 in seven sections. Their radix 2 is a1. */
    {"tr3", "a0=x0 a1=x1 a2=x2 a3=x0+x1+x2 a4=x0 a5=x1 a6=x2",
     "b0=h0 b1=h2 b2=h1 b3=h0+h1+h2 b4=h1 b5=h0 b6=h2",
     "t0=m1+m2 t1=m4+m5 y0=m0+zt0 y1=t1+zm6 y2=m3-m0-t0-t1-m6"},
};

static const char *const aliases[][2] = {
    {"2", "a3"}, {"3", "a6"}, {"5", "f5t"}, {"lm2s", "lm2at"}, {"lm3s", "lm3at"},
};

static bool is_named(const char *wanted, const char *name, size_t length)
{
    return strlen(wanted) == length && memcmp(wanted, name, length) == 0;
}

const char *ft_module_name(size_t index)
{
    return index < sizeof modules / sizeof modules[0] ? modules[index].name : NULL;
}

bool ft_module_find_graph(const char *name, size_t length, ModuleGraph *graph)
{
    for (size_t i = 0; i < sizeof aliases / sizeof aliases[0]; i++) {
        if (is_named(aliases[i][0], name, length)) {
            return ft_module_find_graph(aliases[i][1], strlen(aliases[i][1]), graph);
        }
    }
    const bool transposed = length > 0 && name[length - 1] == 't';
    for (size_t i = 0; ft_module_name(i); i++) {
        if (is_named(modules[i].name, name, length - transposed)) {
            ft_flow_parse(&graph->pre, modules[i].pre, 'x', 'a');
            ft_flow_parse(&graph->split, modules[i].split, 'h', 'b');
            ft_flow_parse(&graph->post, modules[i].post, 'm', 'y');
            ft_flow_overlap(&graph->post, graph->pre.input_count);
            if (transposed) {
                ft_module_transpose(graph);
            }
            return true;
        }
    }
    return false;
}
