/* The in situ pipeline for C. semigrid_insitu.f90 is the same for Fortran. Calls give a semigrid_status, and
 * semigrid_last_error says why one failed. All but semigrid_default_view are collective, and all ranks give the same
 * arguments except where it says "this rank's". Triples go by the axes of the simulation's array, fastest first, so
 * values[k][j][i] has them in the order i, j, k. A 2D field has one point along the third. Counting is from 0. */
#ifndef SEMIGRID_INSITU_H
#define SEMIGRID_INSITU_H

#include <semigrid/semigrid.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming, modernize-avoid-c-arrays): these are C's */

struct semigrid_pipeline;

/* Zero or NULL means the default. */
struct semigrid_insitu_settings {
    double target_seconds;  /* for one step of one field; by default there is none */
    double percent;         /* of the blocks to reduce, if there is no target */
    int64_t block[3];       /* points along x, y and z; by default 16 */
    const char* metric;     /* as for --metric; by default "var" */
    const char* time_units; /* such as "s", or "hours since 2020-01-01" */
    const char* calendar;   /* one of the CF conventions' */
};

/* It is copied. */
struct semigrid_axis {
    const char* name;
    const char* units;       /* such as "m", "km", "degrees_east" or "hPa" */
    const double* positions; /* ascending or descending: of the whole axis, or of this rank's points without ghosts */
    int64_t count;           /* of the positions; 0 for none */
    int down;                /* nonzero if greater positions lie lower, as depths do */
    char direction;          /* 'x', 'y' or 'z'; those with 0 take what is left, in order */
};

/* Start from semigrid_default_view(). NaN and NULL mean the default. It is copied. */
struct semigrid_view {
    const char* render;       /* "isosurface" (the default in 3D), "volume" or "slice" */
    const char* label;        /* such as "temperature (K)"; by default the field's name */
    const char* second_label; /* of the field that colours an isosurface */
    const char* palette;      /* "sea", "fire", "grey" or "diverging" */
    const char* format;       /* "png", "svg" or "pdf" */
    const double* iso;        /* the values of the isosurfaces */
    int iso_count;            /* up to 8; with 0, the middle of the first step's values */
    char slice_axis;          /* 'x', 'y' or 'z' */
    double slice_position;    /* the nearest plane is drawn; on an axis without positions, a point's number */
    double low, high;         /* the ends of the colours */
    int logarithmic;
    int width, height; /* of the picture, in pixels */
    double width_mm;   /* instead, of the whole figure on paper */
    double azimuth, elevation;
    double vertical_exaggeration;
    int vtk; /* nonzero to write the blocks too, for ParaView */
};

/* This rank's values, with the ghost cells around them. They are only read, and not after the call. */
struct semigrid_array {
    const void* values; /* the array's first element, which is a ghost if there are any */
    int value_bytes;    /* 4 for float, 8 for double */
    int64_t ghosts_before[3];
    int64_t ghosts_after[3];
    int64_t extents[3]; /* the array's whole size, which is then checked; or zeros */
    const double* fill; /* a value that means missing, beside NaN and the infinities; or NULL */
};

struct semigrid_step_report {
    double seconds;
    double percent;   /* of the blocks that were reduced */
    int out_of_reach; /* nonzero if the target was missed with nothing left to reduce */
};

/* The domain has `points`, of which this rank has `count` from `first` on. The ranks' boxes must tile it, and may be
 * empty. Frames go to `folder`. `settings` may be NULL. After a failure, *pipeline is NULL. */
int semigrid_insitu_create(MPI_Comm comm, const int64_t points[3], const int64_t first[3], const int64_t count[3],
                           const char* folder, const struct semigrid_insitu_settings* settings,
                           struct semigrid_pipeline** pipeline);

/* Says where the points lie along one of the array's axes, for the steps from now on. */
int semigrid_insitu_set_axis(struct semigrid_pipeline* pipeline, int axis, const struct semigrid_axis* coordinate);

struct semigrid_view semigrid_default_view(void);

/* Says how a field is drawn, for the steps from now on. A field that is given no view has the default. */
int semigrid_insitu_set_view(struct semigrid_pipeline* pipeline, const char* field, const struct semigrid_view* view);

/* Draws FOLDER/FIELD_STEP.png, as in frames/theta_0012.png. Each field has its own range of colours and its own share
 * of reduced blocks. `step` is the simulation's own, so that a restart goes on where it left off. `time` may be NaN,
 * and `second`, which colours an isosurface, and `report` may be NULL. */
int semigrid_insitu_step(struct semigrid_pipeline* pipeline, const char* field, const struct semigrid_array* values,
                         const struct semigrid_array* second, int64_t step, double time,
                         struct semigrid_step_report* report);

/* Call it before MPI_Finalize. NULL is allowed. */
void semigrid_insitu_free(struct semigrid_pipeline* pipeline);

/* The same with Fortran's handle. */
int semigrid_insitu_create_f(MPI_Fint comm, const int64_t points[3], const int64_t first[3], const int64_t count[3],
                             const char* folder, const struct semigrid_insitu_settings* settings,
                             struct semigrid_pipeline** pipeline);

/* NOLINTEND(readability-identifier-naming, modernize-avoid-c-arrays) */

#ifdef __cplusplus
}
#endif
#endif
