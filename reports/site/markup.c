#include "reports/site/markup.h"

#include <inttypes.h>

#define NO_BREAK_SPACE "\u00A0"

/* The badge's text is stretched to these widths, whichever font draws it. */
#define BADGE_CHARACTER_TENTHS 62
#define BADGE_PADDING 8

struct count_text count_text(int64_t count, enum language language)
{
    char digits[24];
    int length = g_snprintf(digits, sizeof digits, "%" PRId64, count);
    struct count_text grouped = {{0}};
    char *end = grouped.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            end = g_stpcpy(end, localized(language, NO_BREAK_SPACE, ","));
        *end++ = digits[i];
    }
    return grouped;
}

void markup_append(GString *out, const char *text)
{
    g_autofree char *escaped = g_markup_escape_text(text ? text : "", -1);
    g_string_append(out, escaped);
}

static int badge_text_width(const char *text)
{
    return (int)g_utf8_strlen(text, -1) * BADGE_CHARACTER_TENTHS / 10;
}

void markup_badge(GString *out, int64_t views, int64_t downloads, enum language language)
{
    g_autofree char *left = g_strconcat(count_text(views, language).text, " ",
                                        views == 1 ? localized(language, "visita", "view")
                                                   : localized(language, "visitas", "views"),
                                        NULL);
    g_autofree char *right =
        g_strconcat(count_text(downloads, language).text, " ",
                    downloads == 1 ? localized(language, "descarga", "download")
                                   : localized(language, "descargas", "downloads"),
                    NULL);
    int left_width = badge_text_width(left);
    int right_width = badge_text_width(right);
    int middle = left_width + 2 * BADGE_PADDING;
    int width = middle + right_width + 2 * BADGE_PADDING;
    g_string_printf(out,
                    "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='20' role='img'>"
                    "<title>%s, %s</title><rect width='100%%' height='20' rx='3' fill='#a8431f'/>"
                    "<path d='M%d 0H3a3 3 0 0 0-3 3v14a3 3 0 0 0 3 3H%dz' fill='#1f5673'/>"
                    "<g fill='#fff' font-family='Verdana,DejaVu Sans,sans-serif' font-size='11'>"
                    "<text x='%d' y='14' textLength='%d'>%s</text>"
                    "<text x='%d' y='14' textLength='%d'>%s</text></g></svg>\n",
                    width, left, right, middle, middle, BADGE_PADDING, left_width, left,
                    middle + BADGE_PADDING, right_width, right);
}
