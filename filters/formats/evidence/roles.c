#include "filters/formats/evidence/roles.h"

#include "filters/text/words.h"

/* The first row that fits decides. A word counts anywhere in the name, and with a * as the start of
 * a longer one too. After a ^ it must come first, so that "h(t)" is no time. */
static const struct {
    Role role;
    const char *words;
} rows[] = {
    {ROLE_BANDWIDTH, "bandwidth* BW width* ^oct*"},
    {ROLE_Q, "Q qfactor quality"},
    {ROLE_FREQUENCY, "freq* fr\u00e9q* frec* Fc centre center"},
    {ROLE_REMARK, "note* comment* remark* control targett* T60 colo*"},
    {ROLE_GAIN, "gain* boost ^dB ^g"},
    {ROLE_TIME, "time* zeit temps tiempo ^t ^s ^sec* ^ms* ^us ^\u00b5s ^\u03bcs"},
    {ROLE_FREQUENCY, "Hz kHz ^f"},
    {ROLE_TYPE, "type typ shape kind"},
    {ROLE_ENABLED, "enable* active state status ^on"},
    {ROLE_BYPASSED, "bypass* mute* disable*"},
    {ROLE_INDEX, "index idx number ^no ^nr"},
    {ROLE_TAPS, "amplitude coef* value* impulse left right ^h ^ir ^l ^r"},
    {ROLE_CHANNEL, "channel* ^ch side"},
    {ROLE_INDEX, "sample* tap taps frame* band filter ^n ^i ^k ^id ^#"},
};

static bool has_listed_word(const char *name, const char *list)
{
    for (; *list; list = text_skip_blanks(strchrnul(list, ' '))) {
        const bool leads = *list == '^';
        const size_t length = strcspn(list + leads, " *");
        char word[ROW_NAME] = "";
        memcpy(word, list + leads, length);
        for (const char *at = name; *at && (at == name || !leads); at++) {
            const char *rest = at == name || !is_letter(at[-1]) ? text_after(at, word) : NULL;
            if (rest && (list[leads + length] == '*' || !is_letter(*rest))) {
                return true;
            }
        }
    }
    return false;
}

Role role_of(const char *name)
{
    for (size_t row = 0; row < sizeof rows / sizeof *rows; row++) {
        if (has_listed_word(name, rows[row].words)) {
            return rows[row].role;
        }
    }
    return ROLE_UNKNOWN;
}

int role_column(const ColumnNames *names, Role role)
{
    for (size_t column = 0; column < names->count; column++) {
        if (role_of(names->names[column]) == role) {
            return (int)column;
        }
    }
    return NO_COLUMN;
}

double role_time_unit(const char *name)
{
    return has_listed_word(name, "ms msec* milli* timems")                     ? 1e-3
           : has_listed_word(name, "us usec* \u00b5s* \u03bcs* micro* timeus") ? 1e-6
           : has_listed_word(name, "ns nsec* nano*")                           ? 1e-9
           : has_listed_word(name, "s sec*")                                   ? 1
                                                                               : 0;
}
