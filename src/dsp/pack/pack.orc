# SPDX-License-Identifier: LGPL-2.1-or-later
# pack_loops.h says the same in C.

.function bo1_orc_byte_of_two
.dest 1 dst uint8_t
.source 2 src uint8_t
.param 2 bits
.temp 2 unit

shruw unit, src, bits
convwb dst, unit


.function bo1_orc_byte_of_four
.dest 1 dst uint8_t
.source 4 src uint8_t
.param 4 bits
.temp 4 unit
.temp 2 word

shrul unit, src, bits
convlw word, unit
convwb dst, word


.function bo1_orc_byte_into_two
.dest 2 dst uint8_t
.source 2 src uint8_t
.source 1 samples uint8_t
.param 2 bits
.param 2 keep
.temp 2 rest
.temp 2 sample

andw rest, src, keep
convubw sample, samples
shlw sample, sample, bits
orw dst, rest, sample


.function bo1_orc_byte_into_four
.dest 4 dst uint8_t
.source 4 src uint8_t
.source 1 samples uint8_t
.param 4 bits
.param 4 keep
.temp 4 rest
.temp 2 word
.temp 4 sample

andl rest, src, keep
convubw word, samples
convuwl sample, word
shll sample, sample, bits
orl dst, rest, sample


.function bo1_orc_colors_into_four
.dest 4 dst uint8_t
.source 4 src uint8_t
.source 1 first uint8_t
.source 1 second uint8_t
.source 1 third uint8_t
.param 4 first_bits
.param 4 second_bits
.param 4 third_bits
.param 4 keep
.temp 4 unit
.temp 2 word
.temp 4 sample

andl unit, src, keep
convubw word, first
convuwl sample, word
shll sample, sample, first_bits
orl unit, unit, sample
convubw word, second
convuwl sample, word
shll sample, sample, second_bits
orl unit, unit, sample
convubw word, third
convuwl sample, word
shll sample, sample, third_bits
orl dst, unit, sample


.function bo1_orc_word_of_two
.dest 2 dst uint16_t
.source 2 src uint16_t
.param 2 shift
.param 2 max
.temp 2 word

shruw word, src, shift
minuw dst, word, max


.function bo1_orc_word_of_four
.dest 2 dst uint16_t
.source 4 src uint16_t
.param 4 bits
.param 2 shift
.param 2 max
.temp 4 unit
.temp 2 word

shrul unit, src, bits
convlw word, unit
shruw word, word, shift
minuw dst, word, max


.function bo1_orc_word_into_two
.dest 2 dst uint16_t
.source 2 samples uint16_t
.param 2 shift

shlw dst, samples, shift


.function bo1_orc_word_into_four
.dest 4 dst uint16_t
.source 4 src uint16_t
.source 2 samples uint16_t
.param 4 bits
.param 4 keep
.temp 4 rest
.temp 4 sample

andl rest, src, keep
convuwl sample, samples
shll sample, sample, bits
orl dst, rest, sample
