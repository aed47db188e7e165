/* What a program declares about itself and its commands. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "base/error.h"
#include "cli/option.h"

struct settings;
struct output;

typedef struct {
    option_id id;
    const char *text; /* NULL for no default at all */
} command_default;

enum { MAX_DEFAULTS = 8 };

typedef struct {
    const char *name; /* one word or two */
    const char *summary;
    const char *example; /* what follows the name */
    option_set options, required;
    command_default defaults[MAX_DEFAULTS]; /* replace the table's; ended by OPT_PATH */
    const char *const
        *columns;    /* after the inputs, of which it may move some here; ended by NULL */
    bool has_report; /* text for a person is the default format */
    int variant;     /* tells apart commands that share their functions */
    /* Optional, and called for every combination before the first is answered. */
    ibstab_status (*validate)(const struct settings *settings, ibstab_error *error);
    /* Writes the rows of one combination. */
    ibstab_status (*answer)(const struct settings *settings, struct output *out,
                            ibstab_error *error);
} command;

/* Every command takes the options that shape its output, besides its own. */
static inline bool command_takes(const command *chosen, option_id id)
{
    return chosen->options[id] || id == OPT_FORMAT || id == OPT_COLUMNS || id == OPT_NO_HEADER;
}

typedef struct {
    const char *name;
    const char *summary;
    const command *const *commands; /* ended by NULL */
    const command *for_path;        /* what a path in place of a command means; or NULL */
} program;

/* Parses, sweeps and writes. Returns the exit status. */
int program_main(const program *app, int argc, char **argv);

#endif
