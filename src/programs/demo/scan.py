"""Decoding a whole file to learn what its tracks hold. Headers do not tell,
or tell only of the first frame."""

import dataclasses
import math
import subprocess
from collections import defaultdict
from pathlib import Path

from frames import check_size
from report import Progress
from tools import running, url

ENTRIES = ("packet=stream_index,pts_time,dts_time,duration_time,size:"
           "frame=stream_index,best_effort_timestamp_time,width,height,"
           "interlaced_frame,top_field_first")


@dataclasses.dataclass
class Times:
    """Sums over packets or frames, in seconds."""
    count: int = 0
    timed: int = 0  # how many state a time
    first: float = math.inf
    last: float = -math.inf
    end: float = 0
    total: float = 0
    shift: float = 0

    def add(self, time: str, duration: str = "N/A") -> None:
        self.count += 1
        if time != "N/A":
            start = float(time) + self.shift
            self.timed += 1
            self.total += start
            self.first = min(self.first, start)
            self.last = max(self.last, start)
            self.end = max(self.end, start + float(
                duration.replace("N/A", "0")))

    def add_in_order(self, time: str) -> None:
        """Where recordings were joined, the clock starts again. As ffmpeg
        does, this lets it run on."""
        if time != "N/A" and float(time) + self.shift < self.last - 0.25:
            self.shift = self.last + self.interval - float(time)
        self.add(time)

    @property
    def interval(self) -> float:
        """The mean time from one to the next."""
        return ((self.last - self.first) / (self.timed - 1)
                if self.timed > 1 else 0)


class Scan:
    """`packets` and `frames` are by track, and the rest is about `track`."""

    def __init__(self, path: Path, track: int, doing: str) -> None:
        self.packets: dict[int, Times] = defaultdict(Times)
        self.frames: dict[int, Times] = defaultdict(Times)
        self.size, self.changes_size = (0, 0), False  # the largest
        self.fields = ""  # t or b first, by the first interlaced frame
        done, size = 0, path.stat().st_size
        with running(["ffprobe", "-v", "error", "-threads", "0", "-of",
                      "compact", "-show_entries", ENTRIES, url(path)],
                     stdout=subprocess.PIPE) as ffprobe, open(
                         ffprobe.process.stdout.fileno(), errors="replace",
                         closefd=False) as lines, Progress(doing) as progress:
            for line in lines:
                kind, *words = line.strip().split("|")
                entry = dict(word.split("=", 1) for word in words
                             if "=" in word)
                if kind == "packet":
                    done += int(entry["size"])
                    self.packets[int(entry["stream_index"])].add(
                        entry["pts_time"].replace("N/A", entry["dts_time"]),
                        entry["duration_time"])
                elif kind == "frame":
                    index = int(entry["stream_index"])
                    self.frames[index].add_in_order(
                        entry["best_effort_timestamp_time"])
                    if index == track:
                        self.add_picture(entry)
                        progress.show(self.frames[index].count, done / size)
            self.complaints = ffprobe.finish()

    def add_picture(self, entry: dict[str, str]) -> None:
        size = int(entry["width"]), int(entry["height"])
        check_size(*size)
        self.changes_size |= self.size not in (size, (0, 0))
        self.size = max(self.size, size, key=math.prod)
        if entry["interlaced_frame"] == "1" and not self.fields:
            self.fields = "t" if entry["top_field_first"] == "1" else "b"
