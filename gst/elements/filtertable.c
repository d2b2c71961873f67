/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The properties of the bilateral filter, on the CPU and in OpenGL. */
#include "elements/filtertable.h"

static const GEnumValue algorithms[] = {
  { BO1_ALGORITHM_AUTO, "The fastest that meets the quality", "auto" },
  { BO1_ALGORITHM_YANG, "Interpolated levels (Yang, Tan and Ahuja)", "yang" },
  { BO1_ALGORITHM_EXACT, "The direct sum; slow at large sigma-s", "exact" },
  { BO1_ALGORITHM_GPA, "Gaussian-polynomial; errs by at most the tolerance",
      "gpa" },
  { BO1_ALGORITHM_TRIG, "Raised cosines", "trig" },
  { BO1_ALGORITHM_POLYNOMIAL, "Taylor polynomial; only for large sigma-r",
      "polynomial" },
  { BO1_ALGORITHM_HAAR, "Haar boxes and cosines (Dai, Yuan and Zhang)",
      "haar" },
  { BO1_ALGORITHM_GRID, "The bilateral grid (Paris and Durand)", "grid" },
  { BO1_ALGORITHM_HISTOGRAM, "Running histograms; exact for the box kernel",
      "histogram" },
  { BO1_ALGORITHM_SEPARABLE, "Rows, then columns (Pham and van Vliet)",
      "separable" },
  { 0 },
};

static const GEnumValue qualities[] = {
  { BO1_QUALITY_FAST, "At least 45 dB on photos", "fast" },
  { BO1_QUALITY_BALANCED, "At least 50 dB on photos", "balanced" },
  { BO1_QUALITY_HIGH, "At least 56 dB on photos", "high" },
  { 0 },
};

static const GEnumValue spatial_kernels[] = {
  { BO1_SPATIAL_GAUSSIAN, "Gaussian", "gaussian" },
  { BO1_SPATIAL_BOX, "A square of radius sigma-s", "box" },
  { 0 },
};

static const GEnumValue range_kernels[] = {
  { BO1_RANGE_GAUSSIAN, "Gaussian", "gaussian" },
  { BO1_RANGE_EXPONENTIAL, "Exponential, which softens edges more",
      "exponential" },
  { BO1_RANGE_TUKEY, "Tukey's biweight, which keeps edges sharper", "tukey" },
  { 0 },
};

static const GEnumValue color_modes[] = {
  { BO1_COLOR_AUTO, "luma for YUV, channels for RGB", "auto" },
  { BO1_COLOR_LUMA, "Filter brightness and leave colour alone", "luma" },
  { BO1_COLOR_CHANNELS, "Filter each channel by itself", "channels" },
  { BO1_COLOR_LUMA_GUIDED, "Filter each channel with weights from luma",
      "luma-guided" },
  { BO1_COLOR_COLOR,
      "Filter with weights from the distance between whole colours", "color" },
  { 0 },
};

/**
 * GstBo1Holes:
 *
 * Since: 0.2
 */
static const GEnumValue holes[] = {
  { BO1_HOLES_NONE, "0 is a value like any other", "none" },
  { BO1_HOLES_KEEP, "Zeros have no weight, and stay zero", "keep" },
  { BO1_HOLES_FILL,
      "Zeros have no weight, and get the mean of their neighbours", "fill" },
  { 0 },
};

const GstBo1Property gst_bo1_filter_properties[] = {
  { "sigma-s", "Spatial sigma",
      "How far smoothing reaches, in pixels; 0 passes through", GST_BO1_DOUBLE,
      offsetof (GstBo1FilterSettings, filter.sigma_s), 0, 512 },
  { "sigma-r", "Range sigma",
      "How large a difference is smoothed, in 8-bit levels at every bit depth; "
      "0 passes through",
      GST_BO1_DOUBLE, offsetof (GstBo1FilterSettings, filter.sigma_r), 0,
      1000 },
  { "blend", "Blend",
      "Share of the filtered picture in the output; 0 passes through",
      GST_BO1_DOUBLE, offsetof (GstBo1FilterSettings, filter.blend), 0, 1 },
  { "algorithm", "Algorithm", "How the filter is computed", GST_BO1_ENUM,
      offsetof (GstBo1FilterSettings, filter.algorithm), 0, 0,
      "GstBo1Algorithm", algorithms },
  { "quality", "Quality",
      "How near to the exact filter auto and yang must come; fast also puts "
      "gpa at low resolution",
      GST_BO1_ENUM, offsetof (GstBo1FilterSettings, filter.quality), 0, 0,
      "GstBo1Quality", qualities },
  { "tolerance", "Tolerance",
      "The largest error that gpa may make in any pixel, in 8-bit levels",
      GST_BO1_DOUBLE, offsetof (GstBo1FilterSettings, filter.tolerance), 0.001,
      64 },
  { "order", "Order",
      "Number of levels, terms or bins of the algorithm; 0 chooses",
      GST_BO1_UINT, offsetof (GstBo1FilterSettings, filter.order), 0, 4096 },
  { "subsample", "Subsample",
      "Cell size of yang and gpa, in pixels; 0 chooses, 1 works at full size",
      GST_BO1_UINT, offsetof (GstBo1FilterSettings, filter.subsample), 0, 64 },
  { "spatial-kernel", "Spatial kernel", "How weights fall with distance",
      GST_BO1_ENUM, offsetof (GstBo1FilterSettings, filter.spatial_kernel), 0,
      0, "GstBo1SpatialKernel", spatial_kernels },
  { "range-kernel", "Range kernel", "How weights fall with difference in value",
      GST_BO1_ENUM, offsetof (GstBo1FilterSettings, filter.range_kernel), 0, 0,
      "GstBo1RangeKernel", range_kernels },
  { "iterations", "Iterations", "Number of times that the filter is applied",
      GST_BO1_UINT, offsetof (GstBo1FilterSettings, filter.iterations), 1, 10 },
  { "color-mode", "Color mode",
      "Which channels are filtered, and with what weights", GST_BO1_ENUM,
      offsetof (GstBo1FilterSettings, filter.color_mode), 0, 0,
      "GstBo1ColorMode", color_modes },
  { "reference-height", "Reference height",
      "Frame height in pixels that sigma-s is meant for; it is scaled for "
      "other heights. 0 never scales",
      GST_BO1_UINT, offsetof (GstBo1FilterSettings, filter.reference_height), 0,
      BO1_MAX_SIZE },
  { "adaptive", "Adaptive",
      "Scale sigma-r with brightness, so that dark areas keep their detail as "
      "well as bright ones; it then holds at mid grey",
      GST_BO1_BOOL, offsetof (GstBo1FilterSettings, filter.adaptive) },
  { "skin-only", "Skin only", "Smooth only what has the colour of skin",
      GST_BO1_BOOL, offsetof (GstBo1FilterSettings, filter.skin_only) },
  { "faces", "Faces",
      "Find the four largest faces and smooth only their skin; sigma-s then "
      "holds "
      "for a face 256 pixels wide, and scales with each",
      GST_BO1_BOOL, offsetof (GstBo1FilterSettings, filter.faces) },
  { "texture", "Texture",
      "Share of the finest detail, such as pores, that is kept", GST_BO1_DOUBLE,
      offsetof (GstBo1FilterSettings, filter.texture), 0, 1 },
  { "shape", "Shape",
      "With faces, how far the shading of nose, jaw and smile is kept, and "
      "blemishes are taken instead",
      GST_BO1_DOUBLE, offsetof (GstBo1FilterSettings, filter.shape), 0, 1 },
  { "holes", "Holes",
      "What a sample of 0 means; depth cameras write it for unknown",
      GST_BO1_ENUM, offsetof (GstBo1FilterSettings, filter.holes), 0, 0,
      "GstBo1Holes", holes },
  { "roi-type", "Region type",
      "Smooth only inside region-of-interest metas of this type, such as "
      "\"face\"",
      GST_BO1_QUARK, offsetof (GstBo1FilterSettings, region_type) },
  { "show-mask", "Show mask",
      "Output where smoothing applies, from black for none to white for all",
      GST_BO1_BOOL, offsetof (GstBo1FilterSettings, filter.show_mask) },
  { NULL },
};
