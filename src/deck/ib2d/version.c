#include "deck/ib2d/version.h"

#include "deck/notes.h"
#include "deck/text.h"

static bool has_file(deck *d, const char *name, const char *ending)
{
    const char *path = deck_path(d, name, ending);
    return path && text_exists(path);
}

/* Returns the reason for its choice. */
static const char *detect_index_base(deck *d, const ib2d_survey *survey)
{
    const bool matlab = has_file(d, "main2d", ".m");
    const bool python = has_file(d, "main2d", ".py");
    const bool zero_occurs = survey->lowest == 0;
    const bool last_occurs = survey->highest >= survey->vertices;
    if (zero_occurs != last_occurs) {
        d->index_base = last_occurs;
        return zero_occurs ? "index 0 occurs" : "the highest index is the number of vertices";
    }
    if (matlab != python) {
        d->index_base = matlab;
        return matlab ? "main2d.m is there" : "main2d.py is there";
    }
    d->index_base = !zero_occurs;
    deck_warn(d,
              "%s: nothing shows whether indices count from 1 or 0; taking 1, unless --index-base "
              "says otherwise",
              d->input);
    return "a guess";
}

void ib2d_choose_version(deck *d, int given, ib2d_survey *survey)
{
    /* The MATLAB version reads only as many vertices as the count says. */
    const int declared = survey->declared_vertices;
    if (declared > 0 && declared < survey->vertices && survey->lowest > 0 &&
        survey->highest <= declared && given != 0)
        survey->vertices = declared;
    d->index_base = given;
    const char *reason = given < 0 ? detect_index_base(d, survey) : "--index-base";
    deck_note(&d->assumptions,
              pool_format(&d->memory, "Indices count from %d, as in %s (%s)", d->index_base,
                          d->index_base ? "MATLAB" : "Python", reason));
}
