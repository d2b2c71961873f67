"""Telling how a result, as it was read back, differs from its source."""

import contextlib
from typing import Iterable, Iterator, Mapping

from failures import Failure, WriteFailure
from report import note

# What is known of a file, by names that can start a sentence.
Facts = Mapping[str, object]


@contextlib.contextmanager
def reading_back() -> Iterator[None]:
    try:
        yield
    except WriteFailure:
        raise
    except Failure as error:
        raise WriteFailure(f"it cannot be read back: {error}") from error


def differences(was: Facts, now: Facts) -> Iterator[tuple[str, str]]:
    """A fact that is None in the source is not compared."""
    for name, before in was.items():
        if before is not None and before != now.get(name):
            yield name, f"from {before} to {now.get(name) or 'none'}"


def require_same(was: Facts, now: Facts) -> None:
    for name, change in differences(was, now):
        raise WriteFailure(f"{name} would change {change}")


def note_changes(was: Facts, now: Facts) -> None:
    for name, change in differences(was, now):
        note(f"{name} changes {change}")


def note_lost_tags(was: Facts, now: Facts) -> None:
    if names := [name for name, _ in differences(was, now)]:
        note(f"some metadata is lost or changed: {listed(names)}")


def listed(names: Iterable[str], most: int = 8) -> str:
    every = sorted(names)
    return (", ".join(every[:most])
            + f" and {len(every) - most} more" * (len(every) > most))


def shape(size: tuple[int, int], frames: int = 1) -> Facts:
    return {"the size": "{}x{}".format(*size), "the number of frames": frames}
