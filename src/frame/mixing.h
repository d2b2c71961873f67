/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The matrix from a format's samples to RGB. */
#pragma once

#include "bilateralo1.h"
#include "dsp/dsp.h"

/* To R, G and B in 8-bit levels of full range. */
Bo1Mixing bo1_mixing_for (const Bo1Format *format);
