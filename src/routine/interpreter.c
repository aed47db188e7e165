#include "routine/interpreter.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/names.h"
#include "base/system.h"

enum { HEADER = 2, MAX_ENTRIES = 1 << 28 };

const char *const routine_names[ROUTINES] = {
    [ROUTINE_SPRINGS] = "update_Springs",
    [ROUTINE_TARGETS] = "update_Target_Point_Positions",
    [ROUTINE_TORSIONAL_BEAMS] = "update_Beams",
    [ROUTINE_BEAMS] = "update_nonInv_Beams",
    [ROUTINE_DAMPED_SPRINGS] = "update_Damped_Springs",
    [ROUTINE_MUSCLES] = "give_Muscle_Activation",
    [ROUTINE_POINT_FORCE] = "give_Me_General_User_Defined_Force_Densities",
    [ROUTINE_FLUID_FORCE] = "please_Compute_External_Forcing",
};

static bool is_python(const deck *d)
{
    return d->index_base == 0;
}

/* They lie beside a program that is not installed, and otherwise in its prefix. */
static ibstab_status find_scripts(file_path *folder, ibstab_error *error)
{
    char own[PATH_MAX] = "";
    system_program_folder(own, sizeof own);
    const file_path places[] = {scratch_join(own, "src/routine/serve"),
                                scratch_join(own, "../" IBSTAB_DATADIR "/ibstab/serve"),

                                {IBSTAB_INSTALLED_DATADIR "/ibstab/serve"}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        *folder = places[i];
        if (access(scratch_join(folder->text, "ibstab_serve.py").text, R_OK) == 0)
            return IBSTAB_OK;
    }
    return FAIL(error, IBSTAB_IO,
                "the scripts that serve routines are not in %s; install ibstab again",
                places[1].text);
}

/* A folder within the deck's is taken from the copy. */
static ibstab_status link_folder(const interpreter *in, const char *folder, const char *name,
                                 ibstab_error *error)
{
    const char *scratch = in->child.folder.text;
    char own[PATH_MAX];
    char target[PATH_MAX];
    if (!realpath(*in->deck->folder ? in->deck->folder : ".", own) || !realpath(folder, target))
        return IBSTAB_OK;
    const size_t length = strlen(own);
    const bool is_within = strncmp(target, own, length) == 0 && strchr("/", target[length]);
    if (symlink(is_within ? scratch_join("deck", target + length).text : target,
                scratch_join(scratch, name).text) != 0)
        return FAIL(error, IBSTAB_IO, "cannot make a link in %s", scratch);
    return IBSTAB_OK;
}

/* The scratch folder gets deck/, serve/, and links to the folders whose functions routines may
   call: path-00 and so on for those that the main script adds, and driver for IB2d's own. So no
   name of the user's has to be written into a script. */
static ibstab_status furnish(const interpreter *in, ibstab_error *error)
{
    static const char *const results[] = {"viz_IB2d", "hier_IB2d_data", ".git", NULL};
    const deck *d = in->deck;
    const char *scratch = in->child.folder.text;
    const char *folder = *d->folder ? d->folder : ".";
    file_path scripts;
    TRY(find_scripts(&scripts, error));
    TRY(scratch_copy(scripts.text, scratch_join(scratch, "serve").text, results, error));
    TRY(scratch_copy(folder, scratch_join(scratch, "deck").text, results, error));
    mkdir(scratch_join(scratch, "deck/viz_IB2d").text, S_IRWXU);
    mkdir(scratch_join(scratch, "deck/hier_IB2d_data").text, S_IRWXU);
    for (int i = 0; i < d->ib2d.added_folders.count; i++) {
        const char *added = d->ib2d.added_folders.text[i];
        char name[32];
        snprintf(name, sizeof name, "path-%02d%s", i, d->ib2d.has_subfolders[i] ? "-tree" : "");
        TRY(link_folder(in, *added == '/' ? added : scratch_join(folder, added).text, name, error));
    }
    return d->ib2d.driver_folder ? link_folder(in, d->ib2d.driver_folder, "driver", error)
                                 : IBSTAB_OK;
}

static bool is_matlab(const interpreter *in)
{
    return strncasecmp(names_without_folder(in->program), "matlab", strlen("matlab")) == 0;
}

static int launch(interpreter *in)
{
    static const char CALL[] = "addpath(fullfile(fileparts(pwd), 'serve')); ibstab_serve";
    const char *const python[] = {in->program, "-B", "../serve/ibstab_serve.py", NULL};
    const char *const matlab[] = {in->program, "-batch", CALL, NULL};
    const char *const octave[] = {
        in->program, "--no-window-system", "--norc", "--no-history", "--quiet", "--eval", CALL,
        NULL};

    return child_start(&in->child,
                       is_python(in->deck) ? python
                       : is_matlab(in)     ? matlab
                                           : octave,
                       scratch_join(in->child.folder.text, "deck").text);
}

static ibstab_status try_program(interpreter *in, const char *program, bool (*is_cancelled)(void),
                                 ibstab_error *error)
{
    in->program = program;
    in->failure.status = IBSTAB_OK;
    child_release(&in->child);
    TRY(child_prepare(&in->child, error));
    in->child.is_cancelled = is_cancelled;
    TRY(child_make_pipes(&in->child, error));
    TRY(furnish(in, error));
    const int cause = launch(in);
    if (cause)
        return INVALID(error,
                       "cannot start %s for the deck's routines: %s; install %s, or name the "
                       "program with --interpreter",
                       program, strerror(cause), is_python(in->deck) ? "python3-numpy" : "octave");
    if (!interpreter_receive(in, ROUTINES).entry)
        return FAIL(error, in->failure.status, "%s", in->failure.message);
    return IBSTAB_OK;
}

/* The first Python in PATH may lack numpy where the system's own has it. */
ibstab_status interpreter_start(interpreter *in, const deck *d, const char *program,
                                bool (*is_cancelled)(void), ibstab_error *error)
{
    *in = (interpreter){.deck = d};
    const ibstab_status status = try_program(in,
                                             program        ? program
                                             : is_python(d) ? "python3"
                                                            : "octave",
                                             is_cancelled, error);
    const bool has_spare = !program && is_python(d) && in->failure.status != IBSTAB_OK;
    return has_spare && try_program(in, "/usr/bin/python3", is_cancelled, NULL) == IBSTAB_OK
               ? IBSTAB_OK
               : status;
}

void interpreter_release(interpreter *in)
{
    child_release(&in->child);
    free(in->buffer);
    *in = (interpreter){0};
}

static bool has_wrong_table(const interpreter *in, routine_kind routine)
{
    return routine == ROUTINE_BEAMS && in->deck->ib2d.passes_wrong_table;
}

void interpreter_blame(interpreter *in, routine_kind routine, const char *format, ...)
{
    if (in->failure.status)
        return;
    char text[sizeof in->failure.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (has_wrong_table(in, routine))
        error_set(&in->failure, IBSTAB_INVALID,
                  "%s: by a mistake of IB2d's, its Python driver passes the torsional beams' table "
                  "to %s; in IBM_Driver.py, change the last argument of that call from beams_info "
                  "to nonInv_beams_info%s",
                  in->deck->input, routine_names[routine],
                  in->deck->ib2d.driver_folder
                      ? ""
                      : ", and add the driver's folder to sys.path in main2d.py");
    else if (routine == ROUTINES)
        error_set(&in->failure, IBSTAB_INVALID, "%s: %s", in->deck->input, text);
    else
        error_set(&in->failure, IBSTAB_INVALID, "%s%s.%s: at t = %g, %s", in->deck->folder,
                  routine_names[routine], is_python(in->deck) ? "py" : "m", in->time, text);
}

static double *reserve(interpreter *in, size_t count)
{
    if (in->failure.status)
        return NULL;
    double *larger = array_reserve(in->buffer, &in->capacity, count, sizeof *larger);
    if (larger)
        in->buffer = larger;
    else
        (void)NO_MEMORY(&in->failure);
    return larger;
}

double *interpreter_compose(interpreter *in, request_kind kind, size_t count)
{
    double *request = reserve(in, HEADER + count);
    if (!request)
        return NULL;
    request[0] = kind;
    request[1] = (double)count;
    return request + HEADER;
}

/* If the interpreter has ended, the wait for its reply says so. */
void interpreter_send(interpreter *in)
{
    if (!in->failure.status)
        child_write(&in->child, in->buffer, (HEADER + (size_t)in->buffer[1]) * sizeof(double));
}

/* The text starts with a file of the deck's and its line, or else with a blank. */
static void take_error(interpreter *in, routine_kind routine, size_t length)
{
    char text[sizeof in->failure.message] = "";
    for (size_t i = 0; i < length && i + 1 < sizeof text; i++)
        text[i] =
            (char)(in->buffer[i] >= ' ' && in->buffer[i] <= UCHAR_MAX ? (int)in->buffer[i] : ' ');
    const char *hint =
        is_python(in->deck) || is_matlab(in)
            ? ""
            : "; this was in Octave, so if the routine needs MATLAB, give --interpreter matlab";
    if (text[0] == ' ' || has_wrong_table(in, routine))
        interpreter_blame(in, routine, "%.700s%s", text + 1, hint);
    else
        error_set(&in->failure, IBSTAB_INVALID, "%s%.700s (at t = %g)%s", in->deck->folder, text,
                  in->time, hint);
}

static bool is_size(double value)
{
    return value >= 0 && value <= MAX_ENTRIES && value == floor(value);
}

reply interpreter_receive(interpreter *in, routine_kind routine)
{
    double shape[HEADER] = {0};
    const double start = clock_seconds();
    bool is_alive = in->failure.status || child_read(&in->child, shape, sizeof shape);
    in->waited += clock_seconds() - start;
    const bool is_error = shape[0] == -1;
    const double rows = is_error ? 1 : shape[0];
    if (!is_size(rows) || !is_size(shape[1]) || !is_size(rows * shape[1]))
        interpreter_blame(in, routine, "the reply is garbled or too large");
    const size_t count = in->failure.status ? 0 : (size_t)(rows * shape[1]);
    if (is_alive && reserve(in, count))
        is_alive = child_read(&in->child, in->buffer, count * sizeof(double));
    if (!is_alive)
        interpreter_blame(in, routine, "%s ended unexpectedly (%s)", in->program,
                          child_wait(&in->child, false).text);
    if (is_error && !in->failure.status)
        take_error(in, routine, count);
    return in->failure.status ? (reply){0} : (reply){(int)rows, (int)shape[1], in->buffer};
}

void interpreter_ask(interpreter *in, request_kind kind)
{
    interpreter_compose(in, kind, 0);
    interpreter_send(in);
    interpreter_receive(in, ROUTINES);
}
