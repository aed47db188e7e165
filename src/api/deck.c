/* A deck's handle: its options, and its report as named values. */
#include <ibstab/deck.h>

#include <locale.h>
#include <stdlib.h>

#include "api/arguments.h"
#include "base/names.h"
#include "deck/notes.h"
#include "judge/columns.h"

/* Each list is in the order of its enum. */
#define NUMBER_OPTIONS                                                                             \
    "dt", "safety", "speed", "tolerance", "mesh_width", "rho", "weight", "index_base", SCALE_COLUMNS
#define TEXT_OPTIONS "positions", "kernel", "grid", "half_step"
typedef enum {
    DT,
    SAFETY,
    SPEED,
    TOLERANCE,
    MESH_WIDTH,
    RHO,
    WEIGHT,
    INDEX_BASE,
    FIRST_SCALE,
    NUMBERS = FIRST_SCALE + DECK_SCALED_KINDS
} number_option;
typedef enum { POSITIONS, KERNEL, GRID, HALF_STEP, TEXTS } text_option;

static const char *const number_names[] = {NUMBER_OPTIONS, NULL};
static const char *const text_names[] = {TEXT_OPTIONS, NULL};
static const char *const column_names[] = {NUMBER_OPTIONS, TEXT_OPTIONS, "path", FINDING_COLUMNS,
                                           "advice",       "warnings",   NULL};
enum { COLUMNS = COUNT_OF(column_names) - 1 };

typedef struct {
    double number;
    const char *text;
} value;

struct ibstab_deck {
    pool memory;
    const char *path;
    double number[NUMBERS]; /* negative if not set */
    const char *text[TEXTS];
    int choice[TEXTS]; /* the place of that text among its names; negative if not set */
    pool report_memory;
    value report[COLUMNS];
    bool has_report;
};

ibstab_status ibstab_deck_create(const char *path, ibstab_deck **created, ibstab_error *error)
{
    REQUIRE(created);
    *created = NULL;
    REQUIRE(path);
    pool memory = {0};
    ibstab_deck *handle = POOL_ARRAY(&memory, ibstab_deck, 1);
    const char *copy = pool_format(&memory, "%s", path);
    if (!handle || !copy) {
        pool_release(&memory);
        return NO_MEMORY(error);
    }
    *handle = (ibstab_deck){.memory = memory, .path = copy};
    for (int i = 0; i < NUMBERS; i++)
        handle->number[i] = i == SAFETY ? FINDING_SAFETY : -1;
    for (int i = 0; i < TEXTS; i++)
        handle->choice[i] = -1;
    *created = handle;
    return IBSTAB_OK;
}

void ibstab_deck_destroy(ibstab_deck *handle)
{
    if (handle) {
        pool_release(&handle->report_memory);
        pool_release(&handle->memory);
    }
}

ibstab_status ibstab_deck_set_number(ibstab_deck *handle, const char *option, double number,
                                     ibstab_error *error)
{
    REQUIRE(handle);
    REQUIRE(option);
    int index = 0;
    TRY(names_choose(number_names, option, "numeric option", &index, error));
    const double least = index == TOLERANCE ? 1e-6 : index >= INDEX_BASE ? 0 : 1e-30;
    const double most = index == TOLERANCE                       ? 0.1
                        : index == SAFETY || index == INDEX_BASE ? 1
                                                                 : 1e30;
    if (!(number >= least && number <= most) || (index == INDEX_BASE && number != floor(number)))
        return INVALID(error, "%s is %g; it must be from %g to %g", option, number, least, most);
    handle->number[index] = number;
    return IBSTAB_OK;
}

ibstab_status ibstab_deck_set_text(ibstab_deck *handle, const char *option, const char *text,
                                   ibstab_error *error)
{
    REQUIRE(handle);
    REQUIRE(option);
    REQUIRE(text);
    const char *const *const choices[TEXTS] = {
        [KERNEL] = kernel_names, [GRID] = grid_layout_names, [HALF_STEP] = deck_half_step_names};
    int index = 0;
    int choice = 0;
    TRY(names_choose(text_names, option, "text option", &index, error));
    if (choices[index])
        TRY(names_choose(choices[index], text, option, &choice, error));
    const char *copy = pool_format(&handle->memory, "%s", text);
    if (!copy)
        return NO_MEMORY(error);
    handle->text[index] = copy;
    handle->choice[index] = choice;
    return IBSTAB_OK;
}

static void keep_number(void *context, const char *column, double number)
{
    ibstab_deck *handle = context;
    handle->report[names_find(column_names, column)] =
        (value){isfinite(number) ? number : NAN, NULL};
}

static void keep_flag(void *context, const char *column, bool flag)
{
    keep_number(context, column, flag);
}

static void keep_text(void *context, const char *column, const char *text)
{
    ibstab_deck *handle = context;
    handle->report[names_find(column_names, column)] =
        (value){NAN, text ? pool_format(&handle->report_memory, "%s", text) : NULL};
}

static deck_options options_of(const ibstab_deck *handle)
{
    deck_options options = deck_as_written();
    options.index_base = (int)handle->number[INDEX_BASE];
    options.mesh_width = handle->number[MESH_WIDTH];
    options.density = handle->number[RHO];
    options.weight = handle->number[WEIGHT];
    for (int kind = 0; kind < DECK_SCALED_KINDS; kind++)
        options.scale[kind] = handle->number[FIRST_SCALE + kind];
    options.kernel = handle->choice[KERNEL];
    options.layout = handle->choice[GRID];
    options.half_step =
        handle->text[HALF_STEP] ? (half_step_rule)handle->choice[HALF_STEP] : HALF_STEP_DETECTED;
    options.positions = handle->text[POSITIONS];
    return options;
}

static ibstab_status report(ibstab_deck *handle, deck *d, ibstab_error *error)
{
    const deck_options options = options_of(handle);
    const question q = {
        .dt = fmax(0, handle->number[DT]),
        .safety = handle->number[SAFETY],
        .speed = fmax(0, handle->number[SPEED]),
        .search = {.accuracy = policy_for_tolerance(fmax(0, handle->number[TOLERANCE])),
                   .threads = 1},
        .wants_advice = true,
        .wants_remedy = true};
    finding f;
    TRY(deck_read(handle->path, &options, d, error));
    TRY(finding_make(d, &q, &f, error));
    for (int i = 0; i < COLUMNS; i++)
        handle->report[i] =
            (value){i < NUMBERS && handle->number[i] >= 0 ? handle->number[i] : NAN,
                    i >= NUMBERS && i < NUMBERS + TEXTS ? handle->text[i - NUMBERS] : NULL};
    const column_sink sink = {
        .number = keep_number, .flag = keep_flag, .text = keep_text, .context = handle};
    columns_of_deck(d, &sink);
    columns_of_finding(d, &f, &sink);
    deck_notes advice = {0};
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++)
        deck_note(&advice, f.doubts.text[kind]);
    deck_note(&advice, f.start_advice);
    keep_text(handle, "path", handle->path);
    keep_text(handle, "advice", deck_join(d, &advice, "\n"));
    keep_text(handle, "warnings", deck_join(d, &d->warnings, "\n"));
    return d->memory.failed || handle->report_memory.failed ? NO_MEMORY(error) : IBSTAB_OK;
}

/* The files' numbers have a decimal point, whatever locale the calling program has set. */
ibstab_status ibstab_deck_judge(ibstab_deck *handle, ibstab_error *error)
{
    REQUIRE(handle);
    pool_release(&handle->report_memory);
    handle->has_report = false;
    deck *d = calloc(1, sizeof *d); /* too large for a small thread's stack */
    const locale_t plain = d ? newlocale(LC_ALL_MASK, "C", (locale_t)0) : (locale_t)0;
    if (!plain) {
        free(d);
        return NO_MEMORY(error);
    }
    const locale_t previous = uselocale(plain);
    const ibstab_status status = report(handle, d, error);
    uselocale(previous);
    freelocale(plain);
    deck_release(d);
    free(d);
    handle->has_report = status == IBSTAB_OK;
    return status;
}

const char *ibstab_deck_column(int index)
{
    return index >= 0 && index < COLUMNS ? column_names[index] : NULL;
}

ibstab_status ibstab_deck_get(const ibstab_deck *handle, const char *column, double *number,
                              const char **text, ibstab_error *error)
{
    REQUIRE(handle);
    REQUIRE(column);
    if (!handle->has_report)
        return INVALID(error, "there is no report; call ibstab_deck_judge first");
    int index = 0;
    TRY(names_choose(column_names, column, "column", &index, error));
    if (number)
        *number = handle->report[index].number;
    if (text)
        *text = handle->report[index].text;
    return IBSTAB_OK;
}
