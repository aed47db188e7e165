/* A deck's handle: its options, and its report as named values. */
#include <ibstab/deck.h>

#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "api/arguments.h"
#include "base/names.h"
#include "deck/notes.h"
#include "judge/advice.h"
#include "judge/columns.h"

/* The options have the names of their columns. */
static const struct {
    const char *name;
    double least, most;
    bool is_whole;
} number_options[] = {
    {"dt", 1e-30, 1e30, false},
    {"safety", 1e-30, 1, false},
    {"speed", 1e-30, 1e30, false},
    {"tolerance", 1e-6, 0.1, false},
    {"mesh_width", 1e-30, 1e30, false},
    {"rho", 1e-30, 1e30, false},
    {"weight", 1e-30, 1e30, false},
    {"index_base", 0, 1, true},
    {"mu", 0, 1e30, false},
    {"predictor", 0, 1, false},
    {"new_velocity", 0, 1, false},
    {"implicit_viscosity", 0, 1, false},
    {"frame", 1, 1e9, true},
};

static const char *const scale_options[DECK_SCALED_KINDS] = {SCALE_COLUMNS, TERM_SCALE_COLUMNS};

static const struct {
    const char *name;
    const char *const *choices; /* NULL if any text will do */
} text_options[] = {
    {"positions", NULL},
    {"kernel", kernel_names},
    {"grid", grid_layout_names},
    {"half_step", deck_half_step_names},
    {"scheme", scheme_names},
    {"periods", NULL},
    {"parts", NULL},
};

/* Programs count on this order, so a new column goes last. */
static const char *const column_names[] = {
    "dt",        "safety",     "speed",         "tolerance", "mesh_width", "rho",
    "weight",    "index_base", SCALE_COLUMNS,   "positions", "kernel",     "grid",
    "half_step", "path",       FINDING_COLUMNS, "advice",    "warnings",   LATER_FINDING_COLUMNS,
    NULL};
enum { COLUMNS = COUNT_OF(column_names) - 1 };

typedef struct {
    double number; /* NaN if there is none */
    const char *text;
} value;

struct ibstab_deck {
    pool memory;
    value option[COLUMNS]; /* at the places of their columns, as is the path */
    pool report_memory;
    value report[COLUMNS];
    bool has_report;
};

static int column_of(const char *name)
{
    return names_find(column_names, name);
}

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
    *handle = (ibstab_deck){.memory = memory};
    for (int i = 0; i < COLUMNS; i++)
        handle->option[i].number = NAN;
    handle->option[column_of("path")].text = copy;
    handle->option[column_of("safety")].number = FINDING_SAFETY;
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
    enum { PLAIN = COUNT_OF(number_options) };
    REQUIRE(handle);
    REQUIRE(option);
    const char *names[PLAIN + DECK_SCALED_KINDS + 1] = {NULL};
    for (int i = 0; i < PLAIN + DECK_SCALED_KINDS; i++)
        names[i] = i < PLAIN ? number_options[i].name : scale_options[i - PLAIN];
    int index = 0;
    TRY(names_choose(names, option, "numeric option", &index, error));
    const double least = index < PLAIN ? number_options[index].least : 0;
    const double most = index < PLAIN ? number_options[index].most : 1e30;
    const bool is_whole = index < PLAIN && number_options[index].is_whole;
    if (!(number >= least && number <= most) || (is_whole && number != floor(number)))
        return INVALID(error, "%s is %g; it must be %sfrom %g to %g", option, number,
                       is_whole ? "a whole number " : "", least, most);
    handle->option[column_of(option)].number = number;
    return IBSTAB_OK;
}

ibstab_status ibstab_deck_set_text(ibstab_deck *handle, const char *option, const char *text,
                                   ibstab_error *error)
{
    REQUIRE(handle);
    REQUIRE(option);
    REQUIRE(text);
    const char *names[COUNT_OF(text_options) + 1] = {NULL};
    for (size_t i = 0; i < COUNT_OF(text_options); i++)
        names[i] = text_options[i].name;
    int index = 0;
    TRY(names_choose(names, option, "text option", &index, error));
    if (text_options[index].choices)
        TRY(names_choose(text_options[index].choices, text, option, &(int){0}, error));
    const char *copy = pool_format(&handle->memory, "%s", text);
    if (!copy)
        return NO_MEMORY(error);
    handle->option[column_of(option)].text = copy;
    return IBSTAB_OK;
}

static void keep_number(void *context, const char *column, double number)
{
    ibstab_deck *handle = context;
    handle->report[column_of(column)] = (value){isfinite(number) ? number : NAN, NULL};
}

static void keep_flag(void *context, const char *column, bool flag)
{
    keep_number(context, column, flag);
}

static void keep_text(void *context, const char *column, const char *text)
{
    ibstab_deck *handle = context;
    handle->report[column_of(column)] =
        (value){NAN, text ? pool_format(&handle->report_memory, "%s", text) : NULL};
}

static void keep_actions(void *context, const action_list *list, pool *memory)
{
    keep_text(context, "actions", actions_as_json(list, memory));
}

/* These three give −1, NULL and −1 for an option that is not set. */
static double number_of(const ibstab_deck *handle, const char *option)
{
    return fmax(-1, handle->option[column_of(option)].number);
}

static const char *text_of(const ibstab_deck *handle, const char *option)
{
    return handle->option[column_of(option)].text;
}

static int choice_of(const ibstab_deck *handle, const char *option, const char *const *choices)
{
    return text_of(handle, option) ? names_find(choices, text_of(handle, option)) : -1;
}

static deck_options options_of(const ibstab_deck *handle)
{
    const int half_step = choice_of(handle, "half_step", deck_half_step_names);
    deck_options options = {
        .index_base = (int)number_of(handle, "index_base"),
        .mesh_width = number_of(handle, "mesh_width"),
        .density = number_of(handle, "rho"),
        .viscosity = number_of(handle, "mu"),
        .weight = number_of(handle, "weight"),
        .speed = number_of(handle, "speed"),
        .kernel = choice_of(handle, "kernel", kernel_names),
        .layout = choice_of(handle, "grid", grid_layout_names),
        .advection = -1,
        .half_step = half_step < 0 ? HALF_STEP_DETECTED : (half_step_rule)half_step,
        .scheme = {choice_of(handle, "scheme", scheme_names), number_of(handle, "predictor"),
                   number_of(handle, "new_velocity"), number_of(handle, "implicit_viscosity")},
        .periods = text_of(handle, "periods"),
        .positions = text_of(handle, "positions"),
        .parts = text_of(handle, "parts"),
        .frame = (int)number_of(handle, "frame"),
    };
    for (int kind = 0; kind < DECK_SCALED_KINDS; kind++)
        options.scale[kind] = number_of(handle, scale_options[kind]);
    return options;
}

static ibstab_status read_deck(const ibstab_deck *handle, deck *d, ibstab_error *error)
{
    const deck_options options = options_of(handle);
    const ibstab_status status = deck_read(text_of(handle, "path"), &options, d, error);
    if (status != IBSTAB_OK && error && d->hint.count > 0) {
        const ibstab_error first_line = *error;
        error_set(error, status, "%s\n%s", first_line.message, deck_join(d, &d->hint, "\n"));
    }
    return status;
}

static ibstab_status report(ibstab_deck *handle, deck *d, ibstab_error *error)
{
    const question q = {
        .dt = fmax(0, number_of(handle, "dt")),
        .safety = number_of(handle, "safety"),
        .speed = fmax(0, number_of(handle, "speed")),
        .search = {.accuracy = policy_for_tolerance(fmax(0, number_of(handle, "tolerance"))),
                   .threads = 1},
        .wants_remedy = true};
    finding f;
    action_list actions;
    TRY(read_deck(handle, d, error));
    TRY(finding_make(d, &q, &f, error));
    TRY(advice_make(d, &q, &f, &actions, error));

    memcpy(handle->report, handle->option, sizeof handle->report);
    const column_sink sink = {
        .number = keep_number, .flag = keep_flag, .text = keep_text, .context = handle};
    columns_of_deck(d, &sink);
    columns_of_finding(d, &f, &sink);
    keep_actions(handle, &actions, &d->memory);
    deck_notes advice = {0};
    for (doubt_kind kind = 0; kind < DOUBT_KINDS; kind++)
        deck_note(&advice, f.doubts.text[kind]);
    for (int i = 0; i < actions.count; i++)
        deck_note(&advice, actions.item[i].command ? NULL : actions.item[i].text);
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
