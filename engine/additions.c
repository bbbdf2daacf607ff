#include "engine/additions.h"

#include "engine/numbers.h"

enum { MAX_ADDENDS = 2 * MODULE_MAX_LEAVES, MAX_TERMS = MAX_LANES * MAX_ADDENDS };

typedef struct {
    const Module *module;
    bool before;    /* the leaves, or after them */
    size_t streams; /* outside the module */
    size_t samples; /* of each of those, in a block of the tree */
    size_t source_vector;
} Level;

typedef struct {
    size_t index; /* in the source's row */
    bool late;    /* from the row before */
    float weight;
} Addend;

static size_t values_in_row(const Level *level)
{
    const size_t inner = level->samples / (size_t)level->module->size;
    return level->streams *
           (level->before ? (size_t)level->module->leaves * (2 * inner - 1) : level->samples);
}

static size_t addends_before(const Level *level, size_t value, Addend *addends)
{
    const Module *module = level->module;
    const size_t size = (size_t)module->size;
    const size_t window = 2 * level->samples / size - 1;
    const size_t leaf = value / window % (size_t)module->leaves;
    const size_t stream = value / window / (size_t)module->leaves;
    const size_t first = stream * (2 * level->samples - 1) + value % window * size;
    size_t count = 0;
    for (size_t j = 0; j < 2 * size - 1; j++) {
        if (module->pre[leaf][j] != 0) {
            addends[count++] = (Addend){first + j, false, module->pre[leaf][j]};
        }
    }
    return count;
}

static size_t addends_after(const Level *level, size_t value, Addend *addends)
{
    const Module *module = level->module;
    const size_t size = (size_t)module->size;
    const size_t inner = level->samples / size;
    const size_t stream = value / level->samples;
    const size_t block = value % level->samples / size;
    size_t count = 0;
    for (size_t delay = 0; delay < 2; delay++) {
        for (size_t leaf = 0; leaf < (size_t)module->leaves; leaf++) {
            const float weight = module->post[value % size][delay][leaf];
            if (weight != 0) {
                const size_t first = (stream * (size_t)module->leaves + leaf) * inner;
                const bool late = block < delay;
                addends[count++] =
                    (Addend){first + (late ? inner - 1 : block - delay), late, weight};
            }
        }
    }
    return count;
}

static size_t addends_of(const Level *level, size_t value, Addend *addends)
{
    return (level->before ? addends_before : addends_after)(level, value, addends);
}

/* Packs one vector's addends into few terms, from `first_term` on, and returns how many. It only
 * counts them while the table has no memory. */
static size_t pack_vector(Additions *table, const Level *level, const Kernels *kernels,
                          size_t vector, size_t first_term)
{
    const size_t lanes = kernels->lanes;
    const size_t used_lanes = smaller(lanes, values_in_row(level) - vector * lanes);
    int32_t offsets[MAX_TERMS];
    size_t last_lane[MAX_TERMS];
    size_t terms = 0;
    for (size_t lane = 0; lane < used_lanes; lane++) {
        Addend addends[MAX_ADDENDS];
        const size_t count = addends_of(level, vector * lanes + lane, addends);
        for (const Addend *addend = addends; addend < addends + count; addend++) {
            const size_t pick = addend->index % kernels->span;
            const size_t place =
                addend->index / lanes * level->source_vector + addend->index % lanes;
            const int32_t offset = (int32_t)(place - pick) - (addend->late ? (int32_t)lanes : 0);
            size_t term = 0;
            while (term < terms && (offsets[term] != offset || last_lane[term] == lane)) {
                term++;
            }
            terms = larger(terms, term + 1);
            offsets[term] = offset;
            last_lane[term] = lane;
            if (table->offsets) {
                table->offsets[first_term + term] = offset;
                table->lanes[(first_term + term) * lanes + lane] = (int32_t)pick;
                table->weights[(first_term + term) * lanes + lane] = addend->weight;
            }
        }
    }
    return terms;
}

static size_t pack_level(Additions *table, const Level *level, const Kernels *kernels)
{
    size_t terms = 0;
    for (size_t i = 0; i < table->vectors; i++) {
        const size_t count = pack_vector(table, level, kernels, table->vectors - 1 - i, terms);
        if (table->term_counts) {
            table->term_counts[i] = (uint32_t)count;
        }
        terms += count;
    }
    return terms;
}

/* Where a value lies among the samples and their differences, if `folded` is the outer F(2,2). */
static size_t narrow_lane(const Level *folded, size_t value)
{
    Addend addends[MAX_ADDENDS] = {{0}};
    if (!folded) {
        return value;
    }
    return (addends_of(folded, value, addends) - 1) * MAX_LANES + addends[0].index;
}

static void pack_narrow_level(NarrowSum *sums, const Level *level, const Level *folded, size_t rows)
{
    const size_t values = values_in_row(level);
    for (size_t at = 0; at < rows * values; at++) {
        Addend addends[MAX_ADDENDS] = {{0}};
        const size_t count = addends_of(level, at % values, addends);
        const size_t plain = addends[0].weight != 1; /* each sum has a term of weight 1 */
        NarrowSum *sum = &sums[at / MAX_LANES];
        for (size_t term = 0; term < count; term++) {
            const Addend *addend = &addends[plain ^ term];
            sum->lanes[term][at % MAX_LANES] =
                (int32_t)(narrow_lane(folded, addend->index) + at / values * MAX_LANES);
            sum->weights[at % MAX_LANES] = term ? addend->weight : 0;
        }
    }
}

static void pack_narrow(Narrow *narrow, const Level *levels)
{
    pack_narrow_level(narrow->before[0], &levels[1], &levels[0], 1);
    pack_narrow_level(narrow->before[1], &levels[2], NULL, 1);
    for (size_t i = 0; i < NARROW_DEPTH; i++) {
        pack_narrow_level(narrow->after[i], &levels[NARROW_DEPTH + i], NULL,
                          i + 1 < NARROW_DEPTH ? 1 : 2);
    }
}

static size_t place_level(Additions *table, Arena *arena, const Level *level,
                          const Kernels *kernels, size_t plane)
{
    const size_t lanes = kernels->lanes;
    *table = (Additions){
        .vectors = divide_up(values_in_row(level), lanes),
        .source_row = lanes,
        .target_row = lanes,
        .target_vector = plane,
    };
    const size_t terms = pack_level(table, level, kernels);
    table->term_counts = ft_arena_take(arena, table->vectors, sizeof *table->term_counts);
    table->offsets = ft_arena_take(arena, terms, sizeof *table->offsets);
    table->lanes = ft_arena_take(arena, terms * lanes, sizeof *table->lanes);
    table->weights = ft_arena_take(arena, terms * lanes, sizeof *table->weights);
    if (arena->memory) {
        pack_level(table, level, kernels);
    }
    return terms;
}

void ft_additions_place(TreeAdditions *additions, Arena *arena, const Kernels *kernels,
                        const Nesting *nesting, const Leaves *leaves)
{
    const size_t depth = nesting->depth;
    const size_t lanes = kernels->lanes;
    const size_t plane = leaves->output_plane;
    Level levels[2 * MAX_DEPTH];
    size_t streams = 1;
    size_t samples = nesting->block;
    *additions = (TreeAdditions){.depth = depth};
    for (size_t i = 0; i < depth; i++) {
        const Module *module = &nesting->modules[i];
        Level *before = &levels[i];
        Level *after = &levels[2 * depth - 1 - i];
        *before = (Level){module, true, streams, samples, i == 0 ? lanes : plane};
        *after = (Level){module, false, streams, samples, plane};
        additions->terms_before +=
            place_level(&additions->before[i], arena, before, kernels, plane);
        place_level(&additions->after[depth - 1 - i], arena, after, kernels, plane);
        additions->widest = larger(additions->widest, additions->before[i].vectors);
        streams *= (size_t)module->leaves;
        samples /= (size_t)module->size;
    }
    additions->before[0].source_row = nesting->block;
    additions->before[depth - 1].target_vector = (leaves->ring_rows + leaves->apron_rows) * lanes;
    additions->after[depth - 1].target_row = nesting->block;
    additions->after[depth - 1].target_vector = lanes;
    if (kernels->narrow_before && nesting->narrow) {
        additions->narrow = ft_arena_take(arena, 1, sizeof *additions->narrow);
    }
    if (additions->narrow && depth == NARROW_DEPTH) {
        additions->narrow->ring_plane = additions->before[depth - 1].target_vector;
        additions->narrow->output_plane = plane;
        pack_narrow(additions->narrow, levels);
    }
}
