#include "deck/ib2d/input.h"

#include <string.h>

#include "base/decimal.h"
#include "base/names.h"
#include "deck/ib2d/arithmetic.h"
#include "deck/notes.h"
#include "deck/text.h"

#define KEYS(...)                                                                                  \
    (const char *const[])                                                                          \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }

typedef struct {
    const char *name;
    bool required;
    const char *const *keys;
} block;

static const block blocks[] = {
    {"Fluid_Parameters", true, KEYS("mu", "rho")},
    {"Temporal_Information", true, KEYS("Tfinal", "dt", "Restart_Flag")},
    {"Grid_Parameters", true, KEYS("Nx", "Ny", "Lx", "Ly", "supp")},
    {"Lag_Structure_Info", true,
     KEYS("springs", "update_springs", "target_pts", "update_target", "beams", "update_beams",
          "nonInvariant_beams", "update_nonInv_beams", "FV_LT_muscle", "3_element_muscle",
          "arb_ext_force", "tracers", "mass_pts", "gravity", "x_gravity_vec_comp",
          "y_gravity_vec_comp", "porous_media", "poroelastic", "electro_phys", "damped_springs",
          "update_damp_springs", "boussinesq", "expansion_coeff", "user_force_model", "coagulation",
          "brinkman")},
    {"Concentration_Info", false,
     KEYS("concentration", "kDiff", "advection", "source", "k_source", "c_inf")},
    {"Output_Info", true, KEYS("print_dump", "print_Dump")},
    {"Lag_Name", true, KEYS("string_name")},
};

enum { FLAGS = 3 }; /* its place in `blocks` */

static const char *const matlab_only[] = {"Restart_Flag", "coagulation", "kDiff",
                                          "advection",    "source",      "k_source",
                                          "c_inf",        "print_Dump",  NULL};

/* Python compares these with 1, as MATLAB does all flags. Of the others it asks only for truth. */
static const char *const compared_in_python[] = {"springs",      "target_pts",
                                                 "beams",        "nonInvariant_beams",
                                                 "FV_LT_muscle", "3_element_muscle",
                                                 "mass_pts",     "damped_springs",
                                                 "gravity",      NULL};

typedef struct {
    ib2d_input *input;
    deck *deck;
    int line;
    const char *open;       /* the name of the block that we are in, or NULL */
    const char *loose_text; /* the latest between blocks, which may name the next */
    bool seen[COUNT_OF(blocks)], warned_of_gap;
} parser;

static const block *home_of(const char *key)
{
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        if (names_find(blocks[i].keys, key) >= 0)
            return &blocks[i];
    return NULL;
}

static bool is_in(const parser *p, const block *b)
{
    return b && p->open && strcmp(p->open, b->name) == 0;
}

/* Where this version looks for the key, or NULL if it does not. */
static const block *home_in_version(const parser *p, const char *key)
{
    const ib2d_version version = p->input->version;
    if (version == IB2D_PYTHON && names_find(matlab_only, key) >= 0)
        return NULL;
    const bool among_flags =
        version == IB2D_PYTHON || (version == IB2D_EITHER && is_in(p, &blocks[FLAGS]));
    return among_flags && strcmp(key, "concentration") == 0 ? &blocks[FLAGS] : home_of(key);
}

/* Python drops the character before the = sign, blank or not. To make up for that, it also takes
   a flag without its last letter. Returns the flag that it makes of `length` letters, or NULL. */
static const char *python_flag(const char *key, size_t length, bool *is_short)
{
    for (const char *const *name = blocks[FLAGS].keys;; name++) {
        const char *flag = *name ? *name : "concentration";
        *is_short = strlen(flag) == length + 1;
        if ((*is_short || strlen(flag) == length) && strncmp(flag, key, length) == 0)
            return flag;
        if (!*name)
            return NULL;
    }
}

const ib2d_setting *ib2d_find(const ib2d_input *input, const char *key)
{
    for (int i = 0; i < input->count; i++)
        if (strcmp(input->setting[i].key, key) == 0)
            return &input->setting[i];
    return NULL;
}

static const char *nearest_key(const char *key)
{
    const char *nearest = strcmp(key, "nonInv_beams") == 0 ? "nonInvariant_beams" : NULL;
    for (size_t i = 0; !nearest && i < COUNT_OF(blocks); i++)
        nearest = names_nearest(blocks[i].keys, key);
    return nearest;
}

/* What is only saved or plotted cannot change the step. */
static void ignore_key(parser *p, const char *key, const char *value, const block *home)
{
    deck *d = p->deck;
    if (strncmp(key, "save_", strlen("save_")) == 0 ||
        strncmp(key, "plot_", strlen("plot_")) == 0 || d->warnings.count == DECK_MAX_NOTES)
        return;
    if (!home && home_of(key)) {
        if (strcmp(value, "0") != 0)
            deck_warn(d, "%s:%d: IB2d's Python version ignores %s", d->input, p->line, key);
        return;
    }
    const char *meant = home ? home->name : nearest_key(key);
    const char *advice = !meant ? "" : home ? "; it belongs in " : "; did you mean ";
    const char *note = pool_format(&d->memory, "IB2d ignores the key '%.60s' on line %d%s%s%s", key,
                                   p->line, advice, meant ? meant : "", meant && !home ? "?" : "");
    deck_warn(d, "%s: %s", d->input, note ? note : "");
    if (strcmp(value, "1") == 0 && !p->input->ignored)
        p->input->ignored = note;
}

static void store(parser *p, ib2d_setting setting)
{
    ib2d_input *input = p->input;
    const ib2d_setting *earlier = ib2d_find(input, setting.key);
    if (!earlier) {
        input->setting[input->count++] = setting;
        return;
    }
    if (earlier->is_short && !setting.is_short)
        input->setting[earlier - input->setting] = setting;
    deck_warn(p->deck, "%s:%d: %s is set again; line %d counts", p->deck->input, p->line,
              setting.key, earlier->line);
}

/* `tight` says that no blank comes before the = sign. */
static void take_setting(parser *p, const char *key, bool tight, char *value)
{
    ib2d_input *input = p->input;
    ib2d_setting setting = {.key = key, .text = value, .line = p->line};
    const char *flag = NULL;
    if (input->version != IB2D_MATLAB && is_in(p, &blocks[FLAGS]))
        flag = python_flag(key, strlen(key) - tight, &setting.is_short);
    setting.key = flag ? flag : key;
    setting.is_short &= flag != NULL;
    /* The older layout went by the order of its rows, so this spelling worked there. */
    if (!input->has_blocks && strcmp(key, "nonInv_beams") == 0)
        setting.key = "nonInvariant_beams";
    const block *home = home_in_version(p, setting.key);
    size_t length = strlen(value);
    const bool semicolon = length > 0 && value[length - 1] == ';';
    if (home && (semicolon || (tight && !flag)) && !input->matlab_only_line)
        input->matlab_only_line = p->line;
    while (length > 0 && strchr("; \t", value[length - 1]))
        value[--length] = '\0';
    if (!home || (input->has_blocks && !is_in(p, home)))
        ignore_key(p, key, value, home);
    else
        store(p, setting);
}

static void open_block(parser *p, const char *name)
{
    if (p->open)
        deck_warn_lenient(p->deck, p->deck->input, p->line,
                          "a block that opens before the last has closed");
    if (!*name)
        deck_warn_lenient(p->deck, p->deck->input, p->line, "a brace on a line of its own");
    p->open = *name ? name : p->loose_text;
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        p->seen[i] |= strcmp(p->open, blocks[i].name) == 0;
}

/* Text between blocks is skipped, as IB2d skips it. */
static ibstab_status take_line(parser *p, char *line, ibstab_error *error)
{
    char *mark = line + strcspn(line, "={}");
    const char symbol = *mark;
    const bool ends_line = symbol && strspn(mark + 1, "; \t") == strlen(mark + 1);
    if (symbol == '=' && mark > line) {
        const bool tight = mark[-1] != ' ' && mark[-1] != '\t';
        const char *key = text_strip(line, "=");
        take_setting(p, key, tight, text_strip(mark + 1, ""));
    } else if (symbol == '{' && ends_line) {
        open_block(p, text_strip(line, "{"));
    } else if (symbol == '}' && ends_line && mark == line) {
        p->open = NULL;
    } else if (!symbol && p->input->has_blocks && !p->open) {
        p->loose_text = line;
    } else {
        return INVALID(error, "%s:%d: '%.40s' is not 'key = value', 'Name {' or '}'",
                       p->deck->input, p->line, line);
    }
    return IBSTAB_OK;
}

static bool has_blocks(const char *text)
{
    for (; *text; text += *text == '\n') {
        if (text[strcspn(text, "{%#\n")] == '{')
            return true;
        text += strcspn(text, "\n");
    }
    return false;
}

static void warn_of_layout(const parser *p)
{
    deck *d = p->deck;
    if (!p->input->has_blocks)
        deck_warn_lenient(d, d->input, 0, "the older layout without blocks");
    if (p->open)
        deck_warn_lenient(d, d->input, p->line, "a block that is not closed");
    for (size_t i = 0; p->input->has_blocks && i < COUNT_OF(blocks); i++)
        if (blocks[i].required && !p->seen[i])
            deck_warn(d, "%s: IB2d itself needs a block %s", d->input, blocks[i].name);
}

ibstab_status ib2d_parse(deck *d, char *text, ib2d_version version, ib2d_input *input,
                         ibstab_error *error)
{
    *input = (ib2d_input){.deck = d, .version = version, .has_blocks = has_blocks(text)};
    parser p = {.input = input, .deck = d, .loose_text = ""};
    for (char *line = text_next_line(&text); line; line = text_next_line(&text)) {
        p.line++;
        line = text_strip(line, "%#");
        if (*line) {
            TRY(take_line(&p, line, error));
        } else if (p.open && !p.warned_of_gap) {
            deck_warn_lenient(d, d->input, p.line, "a blank or comment line inside a block");
            p.warned_of_gap = true;
        }
    }

    warn_of_layout(&p);
    return IBSTAB_OK;
}

ibstab_status ib2d_require(const ib2d_input *input, const char *key, ibstab_error *error)
{
    if (ib2d_find(input, key))
        return IBSTAB_OK;
    return INVALID(error, "%s: %s is missing from %s", input->deck->input, key, home_of(key)->name);
}

ibstab_status ib2d_number(ib2d_input *input, const char *key, double *value, ibstab_error *error)
{
    const ib2d_setting *setting = ib2d_find(input, key);
    if (!setting || decimal_parse(setting->text, value))
        return IBSTAB_OK;
    if (!input->matlab_only_line)
        input->matlab_only_line = setting->line;
    const ibstab_status status = arithmetic_evaluate(setting->text, value, error);
    if (status != IBSTAB_OK)
        error_prefix(error, "%s:%d: %s: ", input->deck->input, setting->line, key);
    return status;
}

ibstab_status ib2d_flag(ib2d_input *input, const char *key, bool *on, ibstab_error *error)
{
    double value = 0;
    TRY(ib2d_number(input, key, &value, error));
    const bool by_truth = input->version == IB2D_PYTHON && names_find(compared_in_python, key) < 0;
    *on = by_truth ? value != 0 : value == 1;
    if (value != 0 && !*on)
        deck_warn(input->deck, "%s:%d: %s is %g, and only 1 switches it on", input->deck->input,
                  ib2d_find(input, key)->line, key, value);
    return IBSTAB_OK;
}

ibstab_status ib2d_file_of(ib2d_input *input, const char *flag, const char *extension,
                           const char **path, ibstab_error *error)
{
    deck *d = input->deck;
    bool on = false;
    *path = NULL;
    TRY(ib2d_flag(input, flag, &on, error));
    if (!on)
        return IBSTAB_OK;
    *path = deck_path(d, d->ib2d.stem, extension);
    if (!*path)
        return NO_MEMORY(error);
    if (!text_exists(*path))
        return INVALID(error, "%s:%d: %s is on, but the file %s is missing", d->input,
                       ib2d_find(input, flag)->line, flag, *path);
    return IBSTAB_OK;
}

ibstab_status ib2d_refuse(const ib2d_input *input, const char *key, const char *wanted,
                          ibstab_error *error)
{
    const ib2d_setting *setting = ib2d_find(input, key);
    return INVALID(error, "%s:%d: %s is %.40s; it must be %s", input->deck->input, setting->line,
                   key, *setting->text ? setting->text : "empty", wanted);
}
