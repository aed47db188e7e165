/* Fuzzes the file readers. An input is a bundle of files, as support/scratch.h describes. A deck
   that is accepted, and small, must also get a finite answer or an error. */
#include "deck/deck.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "deck/text.h"
#include "judge/finding.h"
#include "support/scratch.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static scratch_path folder;

static void remove_folder(void)
{
    scratch_remove(&folder);
}

static bool is_cheap(const deck *d)
{
    for (int i = 0; i < d->levels; i++) {
        const problem *p = &d->level[i].problem;
        const double cells =
            (double)p->grid.cells[0] * p->grid.cells[1] * (p->grid.dim == 3 ? p->grid.cells[2] : 1);
        if (cells == 0 || cells > 300 || p->structure.nodes > 20)
            return false;
    }
    return true;
}

static void read_and_answer(void)
{
    const bool bare = text_exists("bare.vertex");
    const char *frame = text_exists("frame.vtk") ? "frame.vtk"
                        : text_exists("X.dump")  ? "X.dump"
                                                 : "frame.vertex";
    deck d;
    finding f;
    ibstab_error error = {0};
    deck_options options = deck_as_written();
    options.mesh_width = bare ? 0.1 : -1;
    options.positions = text_exists(frame) ? frame : NULL;
    ibstab_status status = deck_read(bare ? "bare.vertex" : ".", &options, &d, &error);
    if (status == IBSTAB_OK && is_cheap(&d)) {
        status = finding_make(
            &d, &(question){.safety = 0.8, .search.threads = 1, .wants_remedy = true}, &f, &error);
        if (status == IBSTAB_OK && (!(f.critical > 0) || !(f.suggested > 0) ||
                                    isnan(f.stiffness_scale) || !isfinite(f.first_step_cells)))
            abort();
    }
    if (status != error.status && status != IBSTAB_OK)
        abort();
    deck_release(&d);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* A deck may name files elsewhere, and the fuzzer is to stay among its own. */
    if (memmem(data, size, "..", 2) || memmem(data, size, "\"/", 2) || memmem(data, size, "'/", 2))
        return 0;
    const int home = open(".", O_RDONLY);
    if (!folder.path[0]) {
        folder = scratch_enter();
        atexit(remove_folder);
    }
    if (chdir(folder.path) != 0)
        abort();
    scratch_write((const char *)data, size);
    read_and_answer();
    scratch_empty(&folder);
    if (fchdir(home) != 0)
        abort();
    close(home);
    return 0;
}
