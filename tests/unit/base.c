#include "base/decimal.h"
#include "base/names.h"
#include "check.h"

Test(base, numbers_read_back_exactly)
{
    random_stream stream = {1};
    for (int i = 0; i < 2000; i++) {
        const double value = random_normal(&stream) * pow(10, random_below(&stream, 600) - 300);
        char text[DECIMAL_SIZE];
        double read = 0;
        cr_assert(decimal_parse(decimal_format(value, text), &read) && read == value, "%s", text);
    }
}

Test(base, only_finite_decimals_are_numbers)
{
    const char *const texts[] = {"",       "nan", "inf", "-inf", "0x10", "1e999",
                                 "1e-999", "32x", "1,5", " 1",   "."};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        cr_assert_not(decimal_parse(texts[i], &(double){0}), "%s", texts[i]);
}

Test(base, a_typo_finds_its_name_and_nonsense_does_not)
{
    const char *const names[] = {"target", "membrane", NULL};
    cr_assert_str_eq(names_nearest(names, "membarne"), "membrane");
    cr_assert_null(names_nearest(names, "zzz"));
}

Test(base, an_impossible_array_fails_without_overflow)
{
    pool memory = {0};
    cr_assert_null(POOL_ARRAY(&memory, double, SIZE_MAX / 4));
    cr_assert(memory.failed);
    REFUSES(memory_admit(1e18, "this", error), "this would need 1e+09 GB");
}
