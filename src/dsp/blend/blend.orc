# SPDX-License-Identifier: LGPL-2.1-or-later
# blend.c says the same in C. There are no programs on floats: after one, ORC
# 0.4.41 leaves the thread flushing denormals to zero.

.function bo1_orc_blend_fixed
.dest 1 dst uint8_t
.source 1 in uint8_t
.source 2 out int16_t
.param 2 gain
.temp 2 base
.temp 2 change

convubw base, in
shlw change, base, 7
subw change, out, change
mulhsw change, change, gain
addw change, change, 32
shrsw change, change, 6
addw change, change, base
convsuswb dst, change


.function bo1_orc_blend_fixed_masked
.dest 1 dst uint8_t
.source 1 in uint8_t
.source 2 out int16_t
.source 1 mask uint8_t
.param 2 gain
.temp 2 base
.temp 2 change
.temp 2 share

splatbw share, mask
mulhuw share, share, gain
convubw base, in
shlw change, base, 7
subw change, out, change
mulhsw change, change, share
addw change, change, 32
shrsw change, change, 6
addw change, change, base
convsuswb dst, change
