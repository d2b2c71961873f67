# SPDX-License-Identifier: LGPL-2.1-or-later
"""Writes a dim, noisy face for the browsers' fake cameras, in this folder.
It can be given a width, a height and a frame rate."""

import subprocess
import sys

from wasm import dim_caller

WIDTH, HEIGHT, RATE = map(int, sys.argv[1:] or (480, 272, 15))

with open("face.y4m", "wb") as file:
    file.write(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F{RATE}:1 C420\n".encode())
    for frame in dim_caller(WIDTH, HEIGHT, 61):
        file.write(b"FRAME\n" + frame.tobytes())
subprocess.run(f"ffmpeg -v error -y -stream_loop {2 if sys.argv[1:] else 14} "
               "-i face.y4m -c:v libvpx "
               "-deadline realtime -qmin 1 -qmax 4 -b:v 20M "
               "public/face.webm".split(), check=True)
