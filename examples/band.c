/* Asks for the critical step of an elastic band as it relaxes from an ellipse to a circle.
   Build with: cc band.c $(pkg-config --cflags --libs ibstab) -lm */
#include <ibstab/ibstab.h>
#include <math.h>
#include <stdio.h>

enum { POINTS = 200, FRAMES = 5 };

static void place(double xy[POINTS][2], int frame)
{
    for (int i = 0; i < POINTS; i++) {
        const double angle = 2 * acos(-1) * i / POINTS;
        xy[i][0] = (0.254 - 0.001 * frame) * cos(angle);
        xy[i][1] = (0.246 + 0.001 * frame) * sin(angle);
    }
}

int main(void)
{
    double xy[POINTS][2];
    double stiffness[POINTS];
    int ends[POINTS][2];
    for (int i = 0; i < POINTS; i++) {
        ends[i][0] = i;
        ends[i][1] = (i + 1) % POINTS;
        stiffness[i] = 150;
    }
    place(xy, 0);

    ibstab_error error;
    ibstab_structure *band = NULL;
    int failed = ibstab_structure_create(2, POINTS, (double *)xy, 1.0 / 64, 1.0, &band, &error) ||
                 ibstab_structure_add_springs(band, POINTS, (int *)ends, stiffness, NULL, &error);
    for (int frame = 0; !failed && frame < FRAMES; frame++) {
        double dt = 0;
        place(xy, frame);
        failed = ibstab_structure_move(band, (double *)xy, &error) ||
                 ibstab_structure_critical_step(band, &dt, &error);
        if (!failed)
            printf("frame %d: dt < %.3e\n", frame, dt);
    }
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    ibstab_structure_destroy(band);
    return failed;
}
