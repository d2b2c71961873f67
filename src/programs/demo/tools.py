"""Running FFmpeg, ExifTool and the programs for HEIC and AVIF, which are
installed on first use."""

import contextlib
import functools
import importlib.util
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import IO, Any, Iterator, Sequence, Union

from failures import Failure

ROOT = Path(__file__).resolve().parents[3]
FFMPEG = ("ffmpeg", "-nostdin", "-v", "error", "-y")
Words = Sequence[Union[str, Path]]


@functools.cache
def install(what: str) -> None:
    """`what` is "video", "heif" or "metadata"."""
    subprocess.run(["bash", "-c", f'source "$0"; need_{what}',
                    ROOT / "packages.sh"], check=False)
    importlib.invalidate_caches()
    if what == "video" and not importlib.util.find_spec("av"):
        raise Failure("video needs the Python module av (PyAV)")


def url(path: Path) -> str:
    """FFmpeg would take a name such as "a:b.mp4" for a protocol."""
    return f"file:{path.absolute()}"


class Tool:
    """A running program, whose complaints are kept."""

    def __init__(self, process: Any, log: IO[bytes]) -> None:
        self.process, self.log = process, log

    def said(self) -> str:
        """Waits for it, and gives the start of what it said."""
        self.process.wait()
        self.log.seek(0)
        return self.log.read(1 << 20).decode(errors="replace").strip()

    def finish(self, failure: type[Failure] = Failure) -> str:
        """Returns its complaints if it succeeds in spite of them."""
        said, status = self.said(), self.process.returncode
        if status < 0:
            raise failure(f"{self.process.args[0]} was stopped: "
                          f"{signal.strsignal(-status)}")
        # FFmpeg 5 exits with 0 when the end of a file does not fit the disk.
        if status or "Error writing" in said or "Error closing" in said:
            # Its first line has the cause, after the name of some part.
            raise failure(said.partition("\n")[0].rpartition("] ")[2]
                          or f"{self.process.args[0]} ended with {status}")
        return said


@contextlib.contextmanager
def running(command: Words, **pipes: Any) -> Iterator[Tool]:
    with tempfile.TemporaryFile() as log:
        try:
            process = subprocess.Popen(command, stderr=log, bufsize=0, **pipes)
        except FileNotFoundError as error:
            raise Failure(f"the program {command[0]} is missing") from error
        with process:
            try:
                yield Tool(process, log)
            finally:
                process.kill()


def bytes_of(command: Words, failure: type[Failure] = Failure,
             given: bytes = b"") -> bytes:
    with running(command, stdin=subprocess.PIPE,
                 stdout=subprocess.PIPE) as tool:
        output: bytes = tool.process.communicate(given)[0]
        tool.finish(failure)
    return output


def output_of(command: Words, failure: type[Failure] = Failure) -> str:
    return bytes_of(command, failure).decode(errors="replace")
