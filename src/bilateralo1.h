/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* libbilateralo1: edge-preserving bilateral filtering in constant time per
 * pixel.
 *
 * For a video call, you need only Bo1Stage, at the end of this file. For the
 * filter itself, do this, and check that each call returns BO1_OK:
 *
 *   bo1_format_init (&in.format, "NV12", width, height, &error);
 *   out.format = in.format;          then set data and stride in both frames
 *   bo1_settings_init (&settings);
 *   bo1_plan_new (&in.format, &settings, &plan, &error);
 *   bo1_workspace_new (1, NULL, NULL, &workspace, &error);
 *   bo1_run (plan, workspace, &in, &out, NULL, &error);   for each frame
 *
 * A plan holds the lookup tables for one format and one set of settings. It
 * never changes, so threads may share it. A workspace holds scratch memory and
 * what is remembered between frames, so each stream needs its own.
 *
 * A "level" is one step of an 8-bit sample, whatever the bit depth. */
#ifndef BILATERALO1_H
#define BILATERALO1_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The GStreamer plugin defines BO1_HIDDEN, so that it does not export its own
 * copy of the library. */
#if defined(_WIN32) && defined(BO1_BUILDING)
#define BO1_API __declspec(dllexport)
#elif defined(_WIN32) || defined(BO1_HIDDEN)
#define BO1_API
#else
#define BO1_API __attribute__ ((visibility ("default")))
#endif

/* Before C11, and in C++, members with no name are an extension. */
#ifdef __GNUC__
#define BO1_UNNAMED __extension__
#else
#define BO1_UNNAMED
#endif

/* The version of this header, as a number that grows with each release:
 * `#if BO1_VERSION >= BO1_VERSION_OF (0, 4, 0)`. Since 0.4. */
#define BO1_VERSION_OF(major, minor, micro)                                    \
  (10000 * (major) + 100 * (minor) + (micro))
#define BO1_VERSION BO1_VERSION_OF (0, 5, 0)

/* The same number for the library that is running. Since 0.4. */
BO1_API int bo1_version (void);

/* Whether this library was built with the face models. Without them, the stage
 * does not smooth, and `faces` acts as `skin_only`. Since 0.5. */
BO1_API bool bo1_has_faces (void);

/* The largest width or height of a frame. */
#define BO1_MAX_SIZE 16384

/* Regions beyond this many are ignored. */
#define BO1_MAX_REGIONS 64

/* The largest number of inputs for focus stacking. */
#define BO1_MAX_INPUTS 10

typedef enum {
  BO1_OK,
  BO1_ERROR_NULL,     /* a required pointer is NULL */
  BO1_ERROR_SETTING,  /* a setting is NaN or out of range */
  BO1_ERROR_CONFLICT, /* valid settings that cannot be used together */
  BO1_ERROR_FORMAT,   /* a format is malformed, or is not the plan's */
  BO1_ERROR_SIZE,     /* a side is not within 1 to BO1_MAX_SIZE */
  BO1_ERROR_STRIDE,   /* a stride is too short, or 16-bit rows are unaligned */
  BO1_ERROR_OVERLAP,  /* the output shares memory with an input */
  BO1_ERROR_MEMORY,
  BO1_ERROR_INTERRUPTED,
} Bo1Status;

/* Every call that takes a Bo1Error accepts NULL for it. */
typedef struct {
  Bo1Status status;
  char message[252];
} Bo1Error;

/* Frames */

typedef enum {
  BO1_MODEL_GRAY, /* one component */
  BO1_MODEL_RGB,  /* three, in the order R, G, B */
  BO1_MODEL_YUV,  /* three, in the order Y, Cb, Cr */
} Bo1Model;

typedef enum {
  BO1_SCAN_PROGRESSIVE,
  BO1_SCAN_INTERLEAVED, /* two fields on alternate rows, filtered separately */
  BO1_SCAN_FIELD,       /* one field; the height is the field's */
} Bo1Scan;

/* The transfer function. Only skin detection and light correction use it. */
typedef enum {
  BO1_TRANSFER_SDR, /* sRGB, BT.709 and the like */
  BO1_TRANSFER_PQ,  /* BT.2100, with its primaries; white is 203 nits */
  BO1_TRANSFER_HLG, /* likewise; white is 75% of the signal */
} Bo1Transfer;

/* The memory layout of one channel. Bytes that belong to no channel, such as
 * alpha, are copied to the output. */
typedef struct {
  int plane;        /* 0 to 2 */
  int offset;       /* bytes before the first sample of a row */
  int step;         /* bytes from one sample to the next, 1 to 8 */
  int sub_x, sub_y; /* 1 for chroma of half the width or height, else 0 */
} Bo1Component;

typedef struct {
  int width, height;
  Bo1Model model;
  int depth; /* the bit depth: 8, or up to 16 in a 16-bit word */
  int shift; /* unused low bits of that word: 6 for P010 */
  Bo1Component component[3];
  Bo1Scan scan;
  bool limited_range; /* black is 16 and white 235, not 0 and 255 */
  double kr, kb;      /* luma weights of red and blue; both 0 for BT.709 */
  BO1_UNNAMED union {
    int reserved[4]; /* zero, except for the fields below (0.2) */
    BO1_UNNAMED struct {
      Bo1Transfer transfer;
      bool swapped; /* words are not in this CPU's byte order */
    };
  };
} Bo1Format;

/* Fills a progressive format from its name in GStreamer, such as I420, NV12,
 * YUY2, RGBA, BGRx, GRAY8 or P010_10LE. YUV gets the limited range, and as in
 * GStreamer the matrix of BT.601 up to 576 rows and of BT.709 above. Change
 * those fields afterwards if your frames differ. Since 0.4. */
BO1_API Bo1Status bo1_format_init (Bo1Format *format, const char *name,
    int width, int height, Bo1Error *error);

/* The names that it knows, from index 0 on, and then NULL. Since 0.5. */
BO1_API const char *bo1_format_name (int index);

/* Fills the format of a named format's alpha channel, as a grey frame. Gives
 * the plane, up to 3, that is that frame's data[0]; or -1 if there is no alpha.
 * Since 0.5. */
BO1_API int bo1_format_init_alpha (
    Bo1Format *alpha, const char *name, int width, int height);

typedef struct {
  Bo1Format format;
  void *data[3];       /* first row of each plane */
  ptrdiff_t stride[3]; /* bytes between rows; may be negative */
} Bo1Frame;

/* Settings */

typedef enum {
  BO1_ALGORITHM_AUTO,
  BO1_ALGORITHM_YANG,
  BO1_ALGORITHM_EXACT,
  BO1_ALGORITHM_GPA,
  BO1_ALGORITHM_TRIG,
  BO1_ALGORITHM_POLYNOMIAL,
  BO1_ALGORITHM_HAAR,
  BO1_ALGORITHM_GRID,
  BO1_ALGORITHM_HISTOGRAM,
  BO1_ALGORITHM_SEPARABLE,
} Bo1Algorithm;

typedef enum {
  BO1_QUALITY_FAST,
  BO1_QUALITY_BALANCED,
  BO1_QUALITY_HIGH,
} Bo1Quality;

typedef enum {
  BO1_SPATIAL_GAUSSIAN,
  BO1_SPATIAL_BOX,
} Bo1SpatialKernel;

typedef enum {
  BO1_RANGE_GAUSSIAN,
  BO1_RANGE_EXPONENTIAL,
  BO1_RANGE_TUKEY,
} Bo1RangeKernel;

typedef enum {
  BO1_COLOR_AUTO,
  BO1_COLOR_LUMA,
  BO1_COLOR_CHANNELS,
  BO1_COLOR_LUMA_GUIDED,
  BO1_COLOR_COLOR,
} Bo1ColorMode;

typedef enum {
  BO1_HOLES_NONE,
  BO1_HOLES_KEEP,
  BO1_HOLES_FILL,
} Bo1Holes;

/* Call bo1_settings_init () first, and then change what you need. The fields
 * match the element's properties, which docs/properties.md describes. */
typedef struct {
  double sigma_s; /* pixels, 0 to 512 */
  double sigma_r; /* 8-bit levels, 0 to 1000 */
  double blend;   /* 0 to 1 */
  Bo1Algorithm algorithm;
  Bo1Quality quality;
  double tolerance; /* 8-bit levels, 0.001 to 64 */
  int order;        /* 0 to 4096; 0 is automatic */
  int subsample;    /* 0 to 64; 0 is automatic */
  Bo1SpatialKernel spatial_kernel;
  Bo1RangeKernel range_kernel;
  /* An optional lookup table that replaces range_kernel and sigma_r. It has 256
   * weights, for differences of 0 to 255 levels. None may be negative, and the
   * first must be the largest. The plan keeps a copy. */
  const float *range_table;
  Bo1ColorMode color_mode;
  int iterations;       /* 1 to 10 */
  int reference_height; /* 0 to BO1_MAX_SIZE */
  bool adaptive;
  bool skin_only;
  bool regions_only; /* smooth only inside the regions in Bo1Extras */
  bool show_mask;
  bool guided; /* edges come from the guide image in Bo1Extras */
  BO1_UNNAMED union {
    void *reserved[8]; /* zero, except for the fields below (0.2) */
    BO1_UNNAMED struct {
      double texture; /* 0 to 1 */
      bool faces;
      bool scaled; /* sigma-s varies with the scale in Bo1Extras */
      bool alpha;  /* pixels are weighted by the alpha in Bo1Extras */
      Bo1Holes holes;
      /* Since 0.3. They have an effect only with `faces`. */
      double shape;       /* 0 to 1 */
      float pixel_aspect; /* a pixel's width over its height; 0 is square */
      int turns; /* clockwise quarter turns, 0 to 3, that make frames upright */
    };
  };
} Bo1Settings;

BO1_API void bo1_settings_init (Bo1Settings *settings);

/* Sets every field as a built-in preset does: "portrait", "natural", "soft" or
 * "denoise"; or "depth" or "matte", which need a guide. Since 0.4. */
BO1_API Bo1Status bo1_settings_init_preset (
    Bo1Settings *settings, const char *name, Bo1Error *error);

/* Plans */

typedef struct Bo1Plan Bo1Plan;

/* What a plan chose. The strings live as long as the plan. */
typedef struct {
  const char *algorithm; /* "none" if frames are only copied */
  const char *cpu;       /* the SIMD instruction set in use */
  const char *warning;   /* about accuracy or ignored settings, or NULL */
  int order;
  int cell_size;
} Bo1PlanInfo;

BO1_API Bo1Status bo1_plan_new (const Bo1Format *format,
    const Bo1Settings *settings, Bo1Plan **plan, Bo1Error *error);
/* Plans for the other effects. Their arguments match the properties of the
 * elements. Despecular needs a colour format, and focus takes its other inputs
 * from Bo1Extras. */
BO1_API Bo1Status bo1_plan_new_median (
    const Bo1Format *format, int radius, Bo1Plan **plan, Bo1Error *error);
BO1_API Bo1Status bo1_plan_new_cartoon (const Bo1Format *format, double sigma_s,
    double sigma_r, int iterations, int steps, double lines, Bo1Plan **plan,
    Bo1Error *error);
BO1_API Bo1Status bo1_plan_new_despecular (const Bo1Format *format,
    double sigma_s, int iterations, Bo1Plan **plan, Bo1Error *error);
BO1_API Bo1Status bo1_plan_new_focus (const Bo1Format *format, double sigma_s,
    double sigma_r, Bo1Plan **plan, Bo1Error *error);
/* The denoiser keeps earlier frames in the workspace. They survive a change of
 * plan, unless the format changes too. Since 0.2. */
BO1_API Bo1Status bo1_plan_new_denoise (const Bo1Format *format,
    double strength, double noise, Bo1Plan **plan, Bo1Error *error);

BO1_API const Bo1PlanInfo *bo1_plan_info (const Bo1Plan *plan);
BO1_API void bo1_plan_free (Bo1Plan *plan);

/* Running */

typedef struct Bo1Workspace Bo1Workspace;

/* A hook for your thread pool. It must call task (data, i) for each i below
 * count, on any threads, and return when all have returned. */
typedef void (*Bo1Parallel) (
    void *user, int count, void (*task) (void *data, int i), void *data);

/* Makes a workspace that splits each frame into at most `threads` bands of
 * rows (1 to 256). If `parallel` is NULL, the calling thread does them all. The
 * result is the same for any number of bands. */
BO1_API Bo1Status bo1_workspace_new (int threads, Bo1Parallel parallel,
    void *user, Bo1Workspace **workspace, Bo1Error *error);

/* Loads the face models now, so that the first frame with `faces` is not slow.
 * It does nothing in a build without the models. Since 0.3. */
BO1_API Bo1Status bo1_workspace_load_faces (
    Bo1Workspace *workspace, Bo1Error *error);

/* While set, bo1_run () soon returns BO1_ERROR_INTERRUPTED and leaves its
 * output unfinished. May be called from any thread. */
BO1_API void bo1_workspace_interrupt (Bo1Workspace *workspace, bool set);

/* Bytes of scratch memory held. It grows on the first frame of a plan that
 * needs more; after that, running allocates nothing. */
BO1_API size_t bo1_workspace_size (const Bo1Workspace *workspace);

/* The standard deviation of a channel's noise in levels, as the denoiser last
 * measured it with this workspace, or 0. Do not call it during bo1_run ().
 * Since 0.2. */
BO1_API double bo1_workspace_noise (
    const Bo1Workspace *workspace, int component);

BO1_API void bo1_workspace_free (Bo1Workspace *workspace);

typedef struct {
  int x, y, width, height;
} Bo1Region;

/* Optional inputs and outputs of bo1_run (). Set unused fields to zero. */
typedef struct {
  /* A plan that is `guided` needs the guide image. The mask multiplies `blend`.
   * Both may have any size and format, since only their luma is used, and it is
   * resized to the frame. */
  const Bo1Frame *guide, *mask;
  const Bo1Frame *others; /* for focus stacking, in the plan's format */
  int n_others;
  const Bo1Region *regions;
  int n_regions;
  /* The seconds since the previous frame, which set the speed of fades and of
   * smoothing over time. 0 means 1/30. Make it negative after a seek or a gap,
   * so that earlier frames are forgotten. */
  double elapsed;
  /* If not NULL, these receive each channel's result before rounding, in the
   * units of its samples, with no padding between rows. */
  float *unrounded[3];
  BO1_UNNAMED union {
    void *reserved[4]; /* zero, except for the fields below (0.2) */
    BO1_UNNAMED struct {
      /* It multiplies sigma_s, and is resized like the mask. A plan that is
       * `scaled` needs it. */
      const Bo1Frame *scale;
      /* The alpha channel, as a grey frame of the same size. It may point into
       * the input. If it varies and the plan's algorithm does not support
       * alpha, bo1_run () returns BO1_ERROR_CONFLICT. */
      const Bo1Frame *alpha;
      /* If above 0, replaces the plan's `blend`, or the denoiser's strength, so
       * that a fade needs no new plan. The plan's own must not be 0. Since 0.3.
       */
      double amount;
    };
  };
} Bo1Extras;

/* Filters `in` into `out`; both have the plan's format. `extras` may be NULL.
 * If an argument is invalid, the output is not touched.
 *
 * Extras that the plan does not use are ignored. The call then succeeds, and
 * `error` gets the status BO1_OK and a message that names them. Any other call
 * that succeeds does not touch `error`. */
BO1_API Bo1Status bo1_run (const Bo1Plan *plan, Bo1Workspace *workspace,
    const Bo1Frame *in, const Bo1Frame *out, const Bo1Extras *extras,
    Bo1Error *error);

/* The stage for a video call. Since 0.4.
 *
 * One object that removes a camera's noise, smooths the skin of faces and
 * corrects the light, as the element bilateralo1call does. It remembers earlier
 * frames, so give each stream its own, and process its frames on one thread at
 * a time.
 *
 * Any thread may call the bo1_stage_set functions and bo1_stage_report () at
 * any time, and they never wait. A frame keeps the values that it starts with,
 * which may be only some of those that are being set just then. Since 0.5. */

typedef struct Bo1Stage Bo1Stage;

/* `workspace` may be NULL; the stage then works on the calling thread. For more
 * threads, pass a workspace that nothing else uses, and free it after the
 * stage. */
BO1_API Bo1Status bo1_stage_new (
    Bo1Workspace *workspace, Bo1Stage **stage, Bo1Error *error);

/* `light` and `smoothing` are from 0 to 1, and `denoising` from 0 to 2. They
 * start at 1, 0.7 and 1, and 0 turns a step off. It is cheap to change them
 * before every frame. If any value is out of range, none is changed. */
BO1_API Bo1Status bo1_stage_set (Bo1Stage *stage, double light,
    double smoothing, double denoising, Bo1Error *error);

/* Overrules the correction of light, and also works where `light` is 0.
 * `exposure` is from -2 to 2 stops, and `warmth` from -1, which is bluer, to 1.
 * Both start at 0. Since 0.5. */
BO1_API Bo1Status bo1_stage_set_light (
    Bo1Stage *stage, double exposure, double warmth, Bo1Error *error);

/* The milliseconds that a frame should take on average, up to 1000. While
 * frames take longer, the stage sheds its least visible work, step by step, and
 * it takes that up again when there is room. It starts at 0, which is no limit;
 * with any other value, the pixels depend on the machine's speed. Since 0.5. */
BO1_API Bo1Status bo1_stage_set_budget (
    Bo1Stage *stage, double budget, Bo1Error *error);

/* Helps face detection with frames that are rotated, or whose pixels are not
 * square. The arguments are as in Bo1Settings, and both start at 0. Only where
 * the top of a face lies matters. So a mirrored frame needs nothing, and one
 * whose bottom row comes first needs two turns. */
BO1_API Bo1Status bo1_stage_set_geometry (
    Bo1Stage *stage, int turns, double pixel_aspect, Bo1Error *error);

/* `in` and `out` have the same format, which may change from one call to the
 * next. They are either the same frame, or share no memory. If an argument is
 * invalid, the output is not touched.
 *
 * `elapsed` is this frame's time less the last one's, in seconds, however many
 * were dropped between them. Pass 0 if you have no times, which means 1/30. If
 * it is negative or above 2, earlier frames are forgotten; so pass -1 after a
 * seek or a change of camera. For the first frame, any value will do. */
BO1_API Bo1Status bo1_stage_process (Bo1Stage *stage, const Bo1Frame *in,
    const Bo1Frame *out, double elapsed, Bo1Error *error);

/* The same for a frame with transparent parts, which then have no say in its
 * light. `alpha` is as in Bo1Extras, or NULL. Since 0.5. */
BO1_API Bo1Status bo1_stage_process_with_alpha (Bo1Stage *stage,
    const Bo1Frame *in, const Bo1Frame *alpha, const Bo1Frame *out,
    double elapsed, Bo1Error *error);

/* Describes the last frame's smoothing. Valid until the next frame. */
BO1_API const Bo1PlanInfo *bo1_stage_info (const Bo1Stage *stage);

/* What the stage found in the last frame. A value is 0 if no step that finds it
 * is on. Since 0.5. */
typedef struct {
  int faces;
  double gain;        /* the stops by which `light` brightens the person */
  double noise;       /* the deviation of the camera's noise, in 8-bit levels */
  double recent_time; /* milliseconds a frame, over about the last second */
  double shed;        /* from 0, with all work done, to 1 at its cheapest */
  double reserved[8];
} Bo1StageReport;

BO1_API Bo1Status bo1_stage_report (
    const Bo1Stage *stage, Bo1StageReport *report, Bo1Error *error);

BO1_API void bo1_stage_free (Bo1Stage *stage);

#ifdef __cplusplus
}
#endif

#endif
