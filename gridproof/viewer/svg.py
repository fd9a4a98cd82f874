"""The few SVG elements that figures are made of."""

import re
from collections.abc import Iterable
from html import escape

Point = tuple[float, float]

INK, SOFT, BAD, DIFFERS = "#1c2430", "#5a6675", "#c4222b", "#b8188f"

_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def escaped(words: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", words))


def tag(name: str, content: str = "", /, **attributes: str | float) -> str:
    """`content` is markup. An underscore in an attribute's name stands for a hyphen."""
    written = "".join(
        f' {key.replace("_", "-")}="{escaped(value) if isinstance(value, str) else number(value)}"'
        for key, value in attributes.items()
    )
    return f"<{name}{written}>{content}</{name}>" if content else f"<{name}{written}/>"


def text(
    words: object, at: Point, size: float, colour: str = INK, **attributes: str | float
) -> str:
    """`at` is at half the height of a digit."""
    x, y = at[0], at[1] + size * 0.35
    return tag("text", escaped(str(words)), x=x, y=y, font_size=size, fill=colour, **attributes)


def line(points: Iterable[Point], colour: str, width: float, fill: str = "none") -> str:
    joined = " ".join(f"{number(x)},{number(y)}" for x, y in points)
    return tag("polyline", points=joined, fill=fill, stroke=colour, stroke_width=width)


def moved(parts: Iterable[str], to: Point, **attributes: str | float) -> str:
    place = f"translate({number(to[0])} {number(to[1])})"
    return tag("g", "\n".join(parts), transform=place, **attributes)
