"""What the sections of the benchmark share: the photo and their tables."""

import dataclasses
from pathlib import Path

import numpy as np


@dataclasses.dataclass
class Setup:
    gray: np.ndarray
    rgb: np.ndarray
    output: Path
    data: Path = Path(__file__).resolve().parents[1] / "data"


def heading(title, *columns):
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def ms(time):
    return f"{time:.{2 if time < 10 else 1 if time < 100 else 0}f} ms"


def times(ratio):
    return f"{ratio:.{2 if ratio < 4 else 1 if ratio < 100 else 0}f}x"


def db(psnr):
    return f"{psnr:.1f} dB"
