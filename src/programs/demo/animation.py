"""Reading a GIF, PNG or WebP animation, a frame at a time."""

from fractions import Fraction
from typing import Iterator

from PIL import Image

from frames import Frame, Layout
from pictures import Picture, alpha_levels, decoding


class Animation:
    """All of it is decoded once to learn what it holds."""

    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        # In a GIF, this counts the plays after the first. 0 is for ever.
        loop = picture.image.info.get("loop")
        self.plays = (1 if loop is None else
                      loop + (picture.kind == "GIF" and loop > 0))
        self.count = self.milliseconds = self.alpha = 0
        for image, delay in self.pages():
            self.count += 1
            self.milliseconds += delay
            self.alpha = max(self.alpha, alpha_levels(image))
        # A GIF grows where a frame reaches past its edge.
        self.layout = Layout(image.width, image.height,
                             rate=Fraction(1000, delay))

    def pages(self) -> Iterator[tuple[Image.Image, int]]:
        image = self.picture.image
        with decoding():
            image.seek(0)
            # A PNG can start with a still for programs that do not animate.
            numbers = range(bool(image.info.get("default_image")),
                            image.n_frames)
        for number in numbers:
            with decoding():
                image.seek(number)
            page = self.picture.upright_rgba()
            # Browsers show a frame of 10 ms or less for 100 ms.
            delay = round(image.info.get("duration", 0))
            yield page, delay if delay > 10 else 100

    def frames(self) -> Iterator[Frame]:
        time = 0
        for page, delay in self.pages():
            yield Frame(page.crop(
                (0, 0, self.layout.width, self.layout.height)).tobytes(), time)
            time += delay
