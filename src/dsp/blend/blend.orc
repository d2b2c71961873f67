# SPDX-License-Identifier: LGPL-2.1-or-later
# blend.c says the same in C.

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


.function bo1_orc_blend
.dest 4 dst float
.source 4 in float
.source 4 out float
.floatparam 4 gain
.temp 4 change

subf change, out, in
mulf change, change, gain
addf dst, in, change


.function bo1_orc_blend_masked
.dest 4 dst float
.source 4 in float
.source 4 out float
.source 1 mask uint8_t
.floatparam 4 gain
.temp 2 word
.temp 4 share
.temp 4 change

convubw word, mask
convuwl share, word
convlf share, share
mulf share, share, gain
subf change, out, in
mulf change, change, share
addf dst, in, change
