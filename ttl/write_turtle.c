/* Writes the bundle's Turtle from the tables that the plugins run on.
 *
 *     write_turtle plugins|manifest window|no-window [FILE to append]... */
#include "plugin/names.h"
#include "plugin/ports.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char prefixes[] = "@prefix atom:   <http://lv2plug.in/ns/ext/atom#> .\n"
                               "@prefix bufsz:  <http://lv2plug.in/ns/ext/buf-size#> .\n"
                               "@prefix doap:   <http://usefulinc.com/ns/doap#> .\n"
                               "@prefix foaf:   <http://xmlns.com/foaf/0.1/> .\n"
                               "@prefix log:    <http://lv2plug.in/ns/ext/log#> .\n"
                               "@prefix lv2:    <http://lv2plug.in/ns/lv2core#> .\n"
                               "@prefix opts:   <http://lv2plug.in/ns/ext/options#> .\n"
                               "@prefix param:  <http://lv2plug.in/ns/ext/parameters#> .\n"
                               "@prefix patch:  <http://lv2plug.in/ns/ext/patch#> .\n"
                               "@prefix pg:     <http://lv2plug.in/ns/ext/port-groups#> .\n"
                               "@prefix pprops: <http://lv2plug.in/ns/ext/port-props#> .\n"
                               "@prefix rdf:    <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"
                               "@prefix rdfs:   <http://www.w3.org/2000/01/rdf-schema#> .\n"
                               "@prefix rsz:    <http://lv2plug.in/ns/ext/resize-port#> .\n"
                               "@prefix state:  <http://lv2plug.in/ns/ext/state#> .\n"
                               "@prefix ui:     <http://lv2plug.in/ns/extensions/ui#> .\n"
                               "@prefix units:  <http://lv2plug.in/ns/extensions/units#> .\n"
                               "@prefix urid:   <http://lv2plug.in/ns/ext/urid#> .\n"
                               "@prefix work:   <http://lv2plug.in/ns/ext/worker#> .\n";

static void print_group_symbol(const char *name)
{
    for (; *name; name++) {
        putchar(*name == ' ' ? '_' : tolower((unsigned char)*name));
    }
}

static void open_port(uint32_t index, const char *types, const char *symbol, const char *name)
{
    printf("    lv2:port [\n        a %s ;\n        lv2:index %u ;\n"
           "        lv2:symbol \"%s\" ;\n        lv2:name \"%s\" ;\n",
           types, index, symbol, name);
}

static void close_port(void)
{
    puts("    ] ;");
}

static void write_atom_port(uint32_t index, const char *types, const char *symbol, const char *name,
                            int bytes)
{
    open_port(index, types, symbol, name);
    printf("        atom:bufferType atom:Sequence ;\n"
           "        atom:supports patch:Message ;\n"
           "        lv2:designation lv2:control ;\n"
           "        lv2:portProperty lv2:connectionOptional ;\n"
           "        rsz:minimumSize %d ;\n",
           bytes);
    close_port();
}

/* jalv knows only the property, and newer hosts only the designation. */
static void write_latency_port(void)
{
    open_port(PORT_LATENCY, "lv2:OutputPort , lv2:ControlPort", "latency", "Latency");
    puts("        rdfs:comment \"The delay that the host should make up for.\" ;\n"
         "        lv2:designation lv2:latency ;\n"
         "        lv2:portProperty lv2:reportsLatency , lv2:integer ;\n"
         "        lv2:minimum 0 ;\n"
         "        lv2:maximum 192000 ;\n"
         "        units:unit units:frame ;");
    close_port();
}

static void write_control(const Variant *variant, uint32_t number)
{
    const Control *control = variant_control(variant, number);
    const uint32_t port = variant_port_of(variant, number);
    static const char *const units[] = {
        [UNIT_DB] = "db", [UNIT_MS] = "ms", [UNIT_HZ] = "hz", [UNIT_PERCENT] = "pc"};
    open_port(port, "lv2:InputPort , lv2:ControlPort", control->symbol, control->name);
    printf("        rdfs:comment \"%s\" ;\n", control->description);
    printf("        lv2:minimum %g ;\n        lv2:default %g ;\n        lv2:maximum %g ;\n",
           control->least, control->usual, control->most);
    if (control->unit != UNIT_NONE) {
        printf("        units:unit units:%s ;\n", units[control->unit]);
    }
    if (control->group) {
        printf("        pg:group <" URI_PREFIX "group:");
        print_group_symbol(control->group);
        puts("> ;");
    }
    if (control->flags & CONTROL_TOGGLE) {
        puts("        lv2:portProperty lv2:toggled , lv2:integer ;");
    }
    if (control->flags & CONTROL_CHOICE) {
        puts("        lv2:portProperty lv2:enumeration , lv2:integer ;");
    }
    if (control->flags & CONTROL_INTEGER) {
        puts("        lv2:portProperty lv2:integer ;");
    }
    if (control->flags & CONTROL_OFF_AT_MOST) {
        printf("        lv2:scalePoint [ rdfs:label \"Off\" ; rdf:value %g ] ;\n", control->most);
    }
    if (control->flags & CONTROL_LOGARITHMIC) {
        puts("        lv2:portProperty pprops:logarithmic ;");
    }
    for (int i = 0; control->labels && control->labels[i]; i++) {
        printf("        lv2:scalePoint [ rdfs:label \"%s\" ; rdf:value %g ] ;\n",
               control->labels[i], control->least + (float)i * control_step(control));
    }
    if (port > variant->first_audio) {
        puts("        lv2:portProperty lv2:connectionOptional ;");
    }
    if (port == PORT_ENABLED) {
        puts("        lv2:designation lv2:enabled ;");
    }
    if (port == PORT_FREEWHEEL) {
        puts("        lv2:designation lv2:freeWheeling ;\n"
             "        lv2:portProperty pprops:notOnGUI ;");
    }
    close_port();
}

static const char *layout(uint32_t channels)
{
    return channels == 1 ? "mono" : "stereo";
}

static const char *audio_types(bool input)
{
    return input ? "lv2:InputPort , lv2:AudioPort" : "lv2:OutputPort , lv2:AudioPort";
}

/* More than two channels have numbers, and no places. */
static void write_numbered_audio(uint32_t first, uint32_t channels, bool input)
{
    for (uint32_t channel = 0; channel < channels; channel++) {
        char symbol[16];
        char name[16];
        snprintf(symbol, sizeof symbol, "%s_%u", input ? "in" : "out", channel + 1);
        snprintf(name, sizeof name, "%s %u", input ? "In" : "Out", channel + 1);
        open_port(first + channel, audio_types(input), symbol, name);
        puts("        lv2:portProperty lv2:connectionOptional ;");
        close_port();
    }
}

static void write_audio(uint32_t first, uint32_t channels, bool input)
{
    if (channels > 2) {
        write_numbered_audio(first, channels, input);
        return;
    }
    static const struct {
        const char *symbol, *name, *designation;
    } places[] = {{"", "", "center"}, {"_l", " Left", "left"}, {"_r", " Right", "right"}};
    const char *way = input ? "in" : "out";
    for (uint32_t channel = 0; channel < channels; channel++) {
        const uint32_t place = channels - 1 + channel;
        char symbol[16];
        char name[16];
        snprintf(symbol, sizeof symbol, "%s%s", way, places[place].symbol);
        snprintf(name, sizeof name, "%s%s", input ? "In" : "Out", places[place].name);
        open_port(first + channel, audio_types(input), symbol, name);
        printf("        pg:group <" URI_PREFIX "group:%s_%s> ;\n        lv2:designation pg:%s ;\n",
               layout(channels), way, places[place].designation);
        close_port();
    }
    printf("    pg:main%s <" URI_PREFIX "group:%s_%s> ;\n", input ? "Input" : "Output",
           layout(channels), way);
}

static void write_plugin(const Variant *variant)
{
    const bool convolver = variant->family == FAMILY_CONVOLVER;
    printf("\n<%s>\n    a lv2:Plugin , lv2:%s ;\n    doap:name \"%s\" ;\n", variant->uri,
           convolver ? "ReverbPlugin" : "ParaEQPlugin", variant->name);
    printf("    rdfs:comment \"%s\" ;\n",
           convolver ? "Plays an impulse response, a list of taps or an EQ file, with no delay."
                     : "Eight bands, in minimum phase with no delay or in linear phase.");
    puts("    doap:license <https://spdx.org/licenses/ISC> ;\n"
         "    lv2:project <" URI_PREFIX "project> ;\n"
         "    lv2:minorVersion 4 ;\n"
         "    lv2:microVersion 0 ;\n"
         "    lv2:optionalFeature lv2:hardRTCapable , urid:map , work:schedule , log:log ,\n"
         "        opts:options , state:mapPath , state:freePath , state:threadSafeRestore ;\n"
         "    opts:supportedOption bufsz:nominalBlockLength , bufsz:maxBlockLength ,\n"
         "        param:sampleRate ;\n"
         "    lv2:extensionData state:interface , work:interface , opts:interface ;");
    if (convolver) {
        puts("    patch:writable <" URI_FILE "> , <" URI_FILE_B "> ;");
    }
    write_atom_port(PORT_CONTROL, "lv2:InputPort , atom:AtomPort", "control", "Control",
                    2 * PATH_BYTES);
    write_atom_port(PORT_NOTIFY, "lv2:OutputPort , atom:AtomPort", "notify", "Notify",
                    NOTIFY_BYTES);
    write_latency_port();
    for (uint32_t number = PORT_FREEWHEEL; number < variant->control_end; number++) {
        write_control(variant, number);
    }
    write_audio(variant->first_audio, variant->inputs, true);
    write_audio(variant->first_audio + variant->inputs, variant->outputs, false);
    puts("    .");
}

static void write_group(const char *name, const char *types)
{
    printf("\n<" URI_PREFIX "group:");
    print_group_symbol(name);
    printf(">\n    a %s ;\n    lv2:name \"%s\" ;\n    lv2:symbol \"", types, name);
    print_group_symbol(name);
    puts("\" .");
}

static void write_control_groups(const Variant *variant)
{
    for (uint32_t number = PORT_COMMON_END; number < variant->control_end; number++) {
        const char *group = variant_control(variant, number)->group;
        uint32_t first = PORT_COMMON_END;
        while (strcmp(variant_control(variant, first)->group, group) != 0) {
            first++;
        }
        if (first == number) {
            write_group(group, "pg:InputGroup");
        }
    }
}

static void write_window(void)
{
    puts("\n<" URI_WINDOW ">\n"
         "    lv2:requiredFeature urid:map , ui:idleInterface ;\n"
         "    lv2:optionalFeature ui:parent , ui:resize , ui:requestValue , ui:touch ,\n"
         "        opts:options ;\n"
         "    lv2:extensionData ui:idleInterface , ui:showInterface , ui:resize ;");
    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        printf("    ui:portNotification [ ui:plugin <%s> ; lv2:symbol \"notify\" ;\n"
               "        ui:protocol atom:eventTransfer ; ui:notifyType atom:Object ] ;\n",
               variants[i].uri);
    }
    puts("    opts:supportedOption ui:scaleFactor .");
}

static void write_plugins(bool window)
{
    puts("\n<" URI_PREFIX "project>\n    a doap:Project ;\n    doap:name \"firtree\" ;\n"
         "    doap:maintainer [ foaf:name \"firtree\" ] .\n"
         "\n<" URI_FILE ">\n    a lv2:Parameter ;\n    rdfs:label \"Filter file\" ;\n"
         "    rdfs:comment \"An audio file, taps as text, an EQ file or a jconvolver file.\" ;\n"
         "    rdfs:range atom:Path .\n"
         "\n<" URI_FILE_B ">\n    a lv2:Parameter ;\n    rdfs:label \"Second file\" ;\n"
         "    rdfs:comment \"A filter to blend with the first.\" ;\n"
         "    rdfs:range atom:Path .");
    write_group("Mono In", "pg:MonoGroup , pg:InputGroup");
    write_group("Mono Out", "pg:MonoGroup , pg:OutputGroup");
    write_group("Stereo In", "pg:StereoGroup , pg:InputGroup");
    write_group("Stereo Out", "pg:StereoGroup , pg:OutputGroup");
    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        if (i == 0 || variants[i].family != variants[i - 1].family) {
            write_control_groups(&variants[i]);
        }
        write_plugin(&variants[i]);
    }
    if (window) {
        write_window();
    }
}

static void write_manifest(bool window)
{
    for (size_t i = 0; i < VARIANT_COUNT; i++) {
        printf("\n<%s>\n    a lv2:Plugin ;\n    lv2:binary <firtree.so> ;\n%s"
               "    rdfs:seeAlso <firtree.ttl> .\n",
               variants[i].uri, window ? "    ui:ui <" URI_WINDOW "> ;\n" : "");
    }
    if (window) {
        puts("\n<" URI_WINDOW ">\n    a ui:X11UI ;\n    lv2:binary <firtree-window.so> ;\n"
             "    ui:binary <firtree-window.so> ;\n    rdfs:seeAlso <firtree.ttl> .");
    }
}

static bool append(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        return false;
    }
    putchar('\n');
    for (int c = getc(file); c != EOF; c = getc(file)) {
        putchar(c);
    }
    return fclose(file) == 0;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        return 2;
    }
    const bool window = strcmp(argv[2], "window") == 0;
    fputs(prefixes, stdout);
    if (strcmp(argv[1], "manifest") == 0) {
        write_manifest(window);
    } else {
        write_plugins(window);
    }
    for (int i = 3; i < argc; i++) {
        if (!append(argv[i])) {
            return 1;
        }
    }
    return fflush(stdout) == 0 && !ferror(stdout) ? 0 : 1;
}
