/* Run by the build: write_presets table|menu|index|turtle DESCRIPTION...
 * Prints the presets as C for the library or the window, or as LV2 presets: the manifest's part, or
 * their own. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filters/design/bands.h"
#include "plugin/names.h"
#include "plugin/ports.h"

enum { LINE = 256, MOST_TEXT = 4096 };

/* A description starts with two comments: a label, and then a sentence. */
typedef struct {
    char name[LINE];
    char label[LINE];
    char sentence[LINE];
    char text[MOST_TEXT];
    Bands bands;
    bool fits_bands; /* the equaliser can play it */
} Description;

typedef struct {
    const char *prefix;
    const char *label;
    unsigned least_inputs;
} Bank;

static const Bank banks[] = {
    {"cabinet", "Cabinets", 1}, {"crossfeed", "Headphones", 2}, {"crossover", "Crossovers", 1},
    {"eq", "Curves", 1},        {"room", "Rooms", 1},
};
enum { BANK_COUNT = sizeof banks / sizeof *banks };

static double number_after(const char *line, const char *word)
{
    const char *at = strstr(line, word);
    return at ? strtod(at + strlen(word), NULL) : 0;
}

static BandType band_type(const char *line)
{
    static const char *const words[] = {
        [BAND_BELL] = " ON PK ",        [BAND_LOW_SHELF] = " ON LSC ",
        [BAND_HIGH_SHELF] = " ON HSC ", [BAND_HIGH_PASS] = " ON HPQ ",
        [BAND_LOW_PASS] = " ON LPQ ",   [BAND_NOTCH] = " ON NO "};
    for (BandType type = BAND_BELL; type <= BAND_NOTCH; type++) {
        if (strstr(line, words[type])) {
            return type;
        }
    }
    return BAND_OFF;
}

/* The real reader needs libraries that the building machine may lack; a test holds this to it. */
static bool read_bands(const char *text, Bands *bands)
{
    size_t count = 0;
    char line[LINE];
    for (const char *at = text; sscanf(at, "%255[^\n]", line) == 1; at += strlen(line) + 1) {
        if (strstr(line, "Preamp:") == line) {
            bands->gain += number_after(line, ":");
        } else if (band_type(line) != BAND_OFF && count < BAND_COUNT) {
            bands->band[count++] =
                (Band){band_type(line), number_after(line, " Fc "), number_after(line, " Gain "),
                       number_after(line, " Q "), 0};
        } else if (line[0] != '#') {
            return false;
        }
    }
    return true;
}

static bool read_description(const char *path, Description *preset)
{
    FILE *file = fopen(path, "r");
    if (!file) {
        return false;
    }
    const size_t size = fread(preset->text, 1, MOST_TEXT - 1, file);
    fclose(file);
    const char *slash = strrchr(path, '/');
    preset->fits_bands = read_bands(preset->text, &preset->bands);
    /* With no quotes or backslashes, the text needs no escapes in C or Turtle. */
    return size < MOST_TEXT - 1 && !strpbrk(preset->text, "\"\\\r") &&
           sscanf(slash ? slash + 1 : path, "%255[a-z0-9-]", preset->name) == 1 &&
           sscanf(preset->text, "# %255[^\n]\n# %255[^\n]", preset->label, preset->sentence) == 2;
}

static void print_table_row(const Description *preset)
{
    printf("    {\"%s\", \"%s\",\n     \"", preset->name, preset->sentence);
    for (const char *at = preset->text; *at; at++) {
        printf(*at == '\n' ? "\\n\"\n     \"" : "%c", *at);
    }
    puts("\"},");
}

/* Every control of the sound is set, so that nothing lingers from the preset before. Others are
 * NaN. */
static double value_of(const Description *preset, const Variant *variant, uint32_t number)
{
    const double usual = variant_control(variant, number)->usual;
    if (variant->family == FAMILY_CONVOLVER) {
        return number == CONVOLVER_MAX_DELAY ? NAN : usual;
    }
    if (number < EQUALISER_FIRST_BAND || number > EQUALISER_LAST_Q) {
        return number == EQUALISER_GAIN ? preset->bands.gain : usual;
    }
    const Band *band = &preset->bands.band[(number - EQUALISER_FIRST_BAND) / FIELD_COUNT];
    const double fields[FIELD_COUNT] = {band->type, band->frequency, band->gain, band->q};
    return band->type == BAND_OFF ? usual : fields[(number - EQUALISER_FIRST_BAND) % FIELD_COUNT];
}

static bool can_play(const Variant *variant, const Description *preset, const Bank *bank)
{
    return variant->inputs >= bank->least_inputs &&
           (variant->family != FAMILY_EQUALISER || preset->fits_bands);
}

static void print_settings(const Description *preset, const Variant *variant)
{
    for (uint32_t number = PORT_COMMON_END; number < variant->control_end; number++) {
        const double value = value_of(preset, variant, number);
        if (!isnan(value)) {
            printf("    lv2:port [ lv2:symbol \"%s\" ; pset:value %.4f ] ;\n",
                   variant_control(variant, number)->symbol, value);
        }
    }
    if (variant->family == FAMILY_CONVOLVER) {
        printf("    state:state [ <urn:firtree:file> <%s.txt> ] ;\n", preset->name);
    }
    printf("    rdfs:comment \"%s\" .\n\n", preset->sentence);
}

/* `variant` has all the controls of its family. */
static void print_menu_row(const Description *preset, const Bank *bank, const Variant *variant)
{
    if (!can_play(variant, preset, bank)) {
        return;
    }
    printf("    {%d, %u, \"%s\", \"%s\", \"%s\",\n", (int)variant->family, bank->least_inputs,
           bank->label, preset->label, preset->sentence);
    printf(variant->family == FAMILY_CONVOLVER ? "     \"%s.txt\", {" : "     NULL, {",
           preset->name);
    for (uint32_t number = 0; number < variant->control_end; number++) {
        const double value = number < PORT_COMMON_END ? NAN : value_of(preset, variant, number);
        printf(isnan(value) ? "NAN, " : "%.4fF, ", value);
    }
    puts("}},");
}

static void print_lv2_presets(const Description *preset, const Bank *bank, bool index)
{
    for (const Variant *variant = variants; variant < variants + VARIANT_COUNT; variant++) {
        if (!can_play(variant, preset, bank)) {
            continue;
        }
        printf("<%s:preset:%s> a pset:Preset ;\n    lv2:appliesTo <%s> ;\n", variant->uri,
               preset->name, variant->uri);
        printf("    rdfs:label \"%s\" ;\n    pset:bank <urn:firtree:bank:%s> ;\n", preset->label,
               bank->prefix);
        if (index) {
            puts("    rdfs:seeAlso <presets.ttl> .\n");
        } else {
            print_settings(preset, variant);
        }
    }
}

static void print_turtle_head(void)
{
    puts("@prefix lv2: <http://lv2plug.in/ns/lv2core#> .\n"
         "@prefix pset: <http://lv2plug.in/ns/ext/presets#> .\n"
         "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
         "@prefix state: <http://lv2plug.in/ns/ext/state#> .\n");
    for (const Bank *bank = banks; bank < banks + BANK_COUNT; bank++) {
        printf("<urn:firtree:bank:%s> a pset:Bank ; rdfs:label \"%s\" .\n\n", bank->prefix,
               bank->label);
    }
}

static const Bank *bank_of(const char *name)
{
    for (const Bank *bank = banks; bank < banks + BANK_COUNT; bank++) {
        if (strstr(name, bank->prefix) == name) {
            return bank;
        }
    }
    return NULL;
}

int main(int argc, char **argv)
{
    const bool table = argc > 1 && strcmp(argv[1], "table") == 0;
    const bool menu = argc > 1 && strcmp(argv[1], "menu") == 0;
    if (table) {
        puts("#include \"filters/preset.h\"\n\nconst Preset preset_table[] = {");
    } else if (menu) {
        puts("#include <math.h>\n\n#include \"plugin/ui/presets.h\"\n\n"
             "const MenuPreset menu_presets[] = {");
    } else {
        print_turtle_head();
    }
    for (int i = 2; i < argc; i++) {
        Description preset = {0};
        const Bank *bank = read_description(argv[i], &preset) ? bank_of(preset.name) : NULL;
        if (!bank) {
            fprintf(stderr, "%s: a preset needs a bank's name, two comments and no quotes\n",
                    argv[i]);
            return EXIT_FAILURE;
        }
        if (table) {
            print_table_row(&preset);
        } else if (menu) {
            print_menu_row(&preset, bank, variant_find(URI_STEREO));
            print_menu_row(&preset, bank, variant_find(URI_EQ_STEREO));
        } else {
            print_lv2_presets(&preset, bank, strcmp(argv[1], "index") == 0);
        }
    }
    if (table) {
        printf("};\n\nconst size_t preset_count = %d;\n", argc - 2);
    } else if (menu) {
        puts("};\n\nconst size_t menu_preset_count = sizeof menu_presets / sizeof *menu_presets;");
    }
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
