"""Where results go. A result gets its name only once it is whole."""

import contextlib
import os
import tempfile
from collections import Counter
from pathlib import Path
from typing import Iterator, Optional

from failures import WriteFailure

COMPARISONS = Path("output")


def comparison_for(stem: str, suffix: str) -> Path:
    ending = f"-before-after{suffix}"
    # Most file systems allow a name 255 bytes.
    while len(os.fsencode(stem + ending)) > 255:
        stem = stem[:-1]
    return COMPARISONS / (stem + ending)


class Results:
    """`output` is a file or a folder, or None for comparisons."""

    def __init__(self, sources: list[Path], output: Optional[str]) -> None:
        self.kept = dict.fromkeys(sources, "an input")
        self.stems = Counter(source.stem for source in sources)
        self.output = Path(output) if output else None
        self.is_folder = bool(output and (
            len(sources) > 1 or output.endswith("/") or os.path.isdir(output)))

    def path_for(self, source: Path, is_still: bool) -> Path:
        if not self.output:
            return comparison_for(
                source.name if self.stems[source.stem] > 1 else source.stem,
                ".png" if is_still else ".webm")
        return self.output / source.name if self.is_folder else self.output

    def check_free(self, result: Path) -> None:
        for path, what in self.kept.items():
            if result.exists() and path.exists() and result.samefile(path):
                raise WriteFailure(f"it is {what}")
        if result.exists() and not result.is_file():
            raise WriteFailure("it is not an ordinary file")

    @contextlib.contextmanager
    def draft_of(self, result: Path) -> Iterator[Path]:
        """A file to write, which becomes the result only if all goes well."""
        made = [each for each in result.parents if not each.exists()]
        try:
            result.parent.mkdir(parents=True, exist_ok=True)
            # Only now does a name such as new/../a.jpg lead anywhere.
            self.check_free(result)
            with tempfile.TemporaryDirectory(prefix=".",
                                             dir=result.parent) as folder:
                draft = Path(folder, f"draft{result.suffix}")
                yield draft
                # Some file systems find only now that the disk is full.
                with draft.open("rb") as file:
                    os.fsync(file.fileno())
                draft.replace(result)
                self.kept[result] = "the result of an earlier file"
        except OSError as error:
            raise WriteFailure(error.strerror or str(error)) from error
        finally:
            for each in made:
                with contextlib.suppress(OSError):
                    each.rmdir()
