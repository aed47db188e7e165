#include "base/decimal.h"
#include "base/names.h"
#include "check.h"
#include "child/scratch.h"
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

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

static void put_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    cr_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

Test(base, the_memory_limit_of_a_nested_control_group_is_seen)
{
    file_path folder;
    MUST(scratch_create(&folder, error));
    cr_assert_eq(chdir(folder.text), 0);
    const char *const groups[] = {"job", "job/step", "memory", "memory/job"};
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        cr_assert_eq(mkdir(groups[i], 0700), 0);
    put_file("job/memory.max", "3000\n");
    put_file("job/step/memory.max", "max\n");
    put_file("memory/job/memory.limit_in_bytes", "2000\n");
    put_file("two", "0::/job/step\n");
    put_file("one", "5:cpu:/job\n4:memory:/job/step\n");
    put_file("none", "0::/other\n");
    cr_assert_eq(memory_group_limit("two", "."), 3000);
    cr_assert_eq(memory_group_limit("one", "."), 2000);
    cr_assert(isinf(memory_group_limit("none", ".")));
    scratch_discard(folder.text);
}
