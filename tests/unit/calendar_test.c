#include "base/calendar.h"
#include "tests/unit/unit.h"

#include <time.h>

START_TEST(days_agree_with_the_c_library)
{
    for (day_t day = -30000; day < 60000; day++) {
        struct tm expected;
        gmtime_r(&(time_t){(time_t)day * 86400}, &expected);
        struct date date = day_to_date(day);
        if (date.year != expected.tm_year + 1900 || date.month != expected.tm_mon + 1 ||
            date.day != expected.tm_mday || day_parse(span_of(day_text(day).text)) != day)
            ck_abort_msg("day %d", day);
    }
}
END_TEST

START_TEST(dates_that_do_not_exist_are_refused)
{
    const char *const texts[] = {"2026-02-29", "2100-02-29",  "2026-13-01",
                                 "2026-1-01",  "2026-01-00",  "26-01-01",
                                 "2026/01/01", "2026-01-01 ", ""};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        ck_assert_int_eq(day_parse(span_of(texts[i])), DAY_NONE);
}
END_TEST

START_TEST(adding_months_stops_at_the_months_end)
{
    ck_assert_int_eq(day_add_months(day_from_date(2024, 1, 31), 1), day_from_date(2024, 2, 29));
    ck_assert_int_eq(day_add_months(day_from_date(2024, 2, 29), 24), day_from_date(2026, 2, 28));
    ck_assert_int_eq(day_add_months(day_from_date(2024, 1, 15), -1), day_from_date(2023, 12, 15));
}
END_TEST

START_TEST(instants_take_fractions_and_offsets)
{
    const instant_t noon = INT64_C(1767268800000); /* 2026-01-01T12:00:00Z */
    const struct {
        const char *text;
        instant_t after_noon;
        bool has_zone;
    } cases[] = {
        {"2026-01-01T12:00:00Z", 0, true},      {"2026-01-01 12:00:00", 0, false},
        {"2026-01-01T12:00:00.6Z", 600, true},  {"2026-01-01T12:00:00.123456Z", 123, true},
        {"2026-01-01T07:00:00-0500", 0, true},  {"2026-01-01T17:30:00+05:30", 0, true},
        {"2026-01-01T09:00:01-03", 1000, true},
    };
    instant_t time = 0;
    bool has_zone = false;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        ck_assert(instant_parse(span_of(cases[i].text), &time, &has_zone));
        ck_assert_int_eq(time, noon + cases[i].after_noon);
        ck_assert(has_zone == cases[i].has_zone);
    }
    ck_assert(!instant_parse(SPAN("2026-01-01T24:00:00Z"), &time, &has_zone));
    ck_assert(!instant_parse(SPAN("2026-01-01T12:00:00+5"), &time, &has_zone));
    ck_assert(!instant_parse(SPAN("2026-01-01T12:00"), &time, &has_zone));
}
END_TEST

START_TEST(zones_know_their_summer_time)
{
    g_autoptr(GTimeZone) madrid = zone_open("Europe/Madrid");
    instant_t winter = day_from_date(2026, 1, 15) * MS_PER_DAY;
    instant_t summer = day_from_date(2045, 7, 15) * MS_PER_DAY;
    ck_assert_int_eq(zone_wall_clock(madrid, winter), winter + MS_PER_HOUR);
    ck_assert_int_eq(zone_wall_clock(madrid, summer), summer + 2 * MS_PER_HOUR);
    ck_assert_int_eq(zone_instant(madrid, summer), summer - 2 * MS_PER_HOUR);
    ck_assert_ptr_null(zone_open("Lima"));
    ck_assert_ptr_null(zone_open("-05:00"));
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, days_agree_with_the_c_library);
    tcase_add_test(tests, dates_that_do_not_exist_are_refused);
    tcase_add_test(tests, adding_months_stops_at_the_months_end);
    tcase_add_test(tests, instants_take_fractions_and_offsets);
    tcase_add_test(tests, zones_know_their_summer_time);
}
