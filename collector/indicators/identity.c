#include "collector/indicators/identity.h"

#include "base/span.h"
#include "collector/indicators/code_lists.h"

#define DIGITS "0123456789"
#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

enum {
    DNI_DIGITS = 8,
    FOREIGN_NUMBER_MIN = 4,
    FOREIGN_NUMBER_MAX = 18,
    LABEL_TO_NUMBER_MAX = 8, /* as in "DNI N.° 1234..." */
};

static bool is_dni(struct span text)
{
    int64_t number;
    return text.length == DNI_DIGITS && span_to_integer(text, &number) && number > 0;
}

static bool is_foreign_number(struct span text)
{
    return text.length >= FOREIGN_NUMBER_MIN && text.length <= FOREIGN_NUMBER_MAX &&
           strspn(text.data, DIGITS LETTERS ".-") >= text.length &&
           strcspn(text.data, DIGITS) < text.length;
}

/* "BR / AB000421". */
static bool is_country_and_number(struct span text)
{
    const struct span separator = SPAN(" / ");
    if (text.length < 2 || !span_starts_with(span_skip(text, 2), separator))
        return false;
    const char country[] = {text.data[0], text.data[1], '\0'};
    return g_strcmp0(code_list_find(CODE_LIST_COUNTRIES, country), country) == 0 &&
           is_foreign_number(span_skip(text, 2 + separator.length));
}

/* NULL for a document whose form the guide does not give. */
static const char *verdict_on(const char *document, struct span number)
{
    bool valid;
    if (g_str_equal(document, "dni"))
        valid = is_dni(number);
    else if (g_str_equal(document, "cext"))
        valid = is_foreign_number(number);
    else if (g_str_equal(document, "pasaporte") || g_str_equal(document, "cedula"))
        valid = is_country_and_number(number);
    else
        return NULL;
    return valid ? IDENTITY_VALID : IDENTITY_INVALID;
}

/* Repositories name these fields in many ways: dc.identifier.dni, renati.juror.dni, local.cuil. */
static bool is_private_field(const char *field)
{
    static const char *const words[] = {"dni",        "pasaporte", "passport",  "cedula",
                                        "cédula",     "extranjer", "identidad", "docident",
                                        "provenance", "nationalid"};
    static const char *const endings[] = {".cext", ".ce",  ".carnet", ".carne", ".cuil",
                                          ".cuit", ".rut", ".cpf",    ".curp"};
    if (g_str_has_prefix(field, "renati.author"))
        return true;
    if (g_str_has_prefix(field, "renati.advisor.") && !g_str_has_suffix(field, ".orcid"))
        return true;
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (strstr(field, words[i]))
            return true;
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++)
        if (g_str_has_suffix(field, endings[i]))
            return true;
    return false;
}

/* Eight digits in a row, or nine as on a foreigner's card. */
static bool holds_number(const char *text)
{
    while (*(text += strcspn(text, DIGITS))) {
        size_t digits = strspn(text, DIGITS);
        if (digits == DNI_DIGITS || digits == DNI_DIGITS + 1)
            return true;
        text += digits;
    }
    return false;
}

static bool holds_labelled_number(const char *text)
{
    static const char *const labels[] = {"DNI", "D.N.I", "dni"};
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
        for (const char *at = text; (at = strstr(at, labels[i]));) {
            at += strlen(labels[i]);
            const char *number = at;
            while (*number && !g_ascii_isdigit(*number) && number - at < LABEL_TO_NUMBER_MAX)
                number++;
            if (strspn(number, DIGITS) == DNI_DIGITS)
                return true;
        }
    }
    return false;
}

/* A number typed into the wrong box, or a private field that oai_dc shows without its qualifier. */
static bool is_misplaced(const char *field, struct span value)
{
    static const char *const people[] = {"dc.contributor.author",
                                         "dc.contributor.advisor",
                                         "dc.contributor.editor",
                                         "dc.contributor",
                                         "dc.creator",
                                         "renati.juror",
                                         "renati.advisor",
                                         "renati.advisor.orcid",
                                         NULL};
    if (g_strv_contains(people, field) && holds_number(value.data))
        return true;
    if (g_str_equal(field, "dc.identifier") && is_dni(value))
        return true;
    if (g_str_equal(field, "dc.description") &&
        (span_starts_with(value, SPAN("Submitted by ")) ||
         span_starts_with(value, SPAN("Approved for entry into archive by "))))
        return true;
    return holds_labelled_number(value.data);
}

const char *identity_redact(const char *field, const char *value)
{
    struct span text = span_trim(span_of(value));
    if (text.length == 0)
        return value;
    if (is_private_field(field)) {
        const char *dot = strrchr(field, '.');
        const char *verdict = verdict_on(dot ? dot + 1 : field, text);
        return verdict ? verdict : IDENTITY_WITHHELD;
    }
    return is_misplaced(field, text) ? IDENTITY_WITHHELD : value;
}

bool identity_is_redacted(const char *value)
{
    static const char *const verdicts[] = {IDENTITY_VALID, IDENTITY_INVALID, IDENTITY_WITHHELD,
                                           NULL};
    return value[0] == '[' && g_strv_contains(verdicts, value);
}
