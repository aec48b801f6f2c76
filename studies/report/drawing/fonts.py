"""Fonts for names in scripts that matplotlib's own font lacks, such as Chinese or Thai."""

from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

from .chart import RED

NO_FONT = "No installed font has some of these letters, so they show as boxes; see the SVG file."
_NOTE_INCHES = 0.2
_PLACEHOLDERS = "lastresort"  # a font that has a box for every letter


@cache
def _letters_in(file: str) -> frozenset[str]:
    with suppress(
        OSError, RuntimeError
    ):  # it was removed since matplotlib listed it, or is damaged
        return frozenset(map(chr, font_manager.get_font(file).get_charmap()))
    return frozenset()


def _letters_of(family: str) -> frozenset[str]:
    return _letters_in(font_manager.findfont(font_manager.FontProperties(family=[family])))


@cache
def _family_with(letter: str) -> str | None:
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
        if _PLACEHOLDERS in font.name.lower().replace(" ", "") or font.style != "normal":
            continue
        if letter in _letters_in(font.fname) and letter in _letters_of(font.name):
            return str(font.name)
    return None


def _other_families(text: str) -> set[str | None]:
    """The families that the text needs besides the usual one. None stands for a letter in none."""
    if text.isascii():
        return set()
    usual = _letters_in(font_manager.findfont(font_manager.FontProperties()))
    return {_family_with(letter) for letter in set(text) - usual if letter.isprintable()}


def lacks_a_font(text: str) -> bool:
    return None in _other_families(text)


def _write_above(figure: Figure, note: str) -> None:
    """Add a line on top of the figure, whose axes keep their size."""
    width, height = figure.get_size_inches()
    figure.set_size_inches(width, height + _NOTE_INCHES)
    kept = height / (height + _NOTE_INCHES)
    for axes in figure.axes:
        box = axes.get_position(original=True)
        axes.set_position((box.x0, box.y0 * kept, box.width, box.height * kept))
    figure.text(0.5, (1 + kept) / 2, note, color=RED, ha="center", va="center")


def find_fonts(figure: Figure) -> None:
    """Give each text the installed fonts that it needs. If there is none, the figure says so."""
    is_lacking = False
    for text in figure.findobj(Text):
        if families := _other_families(text.get_text()):
            is_lacking |= None in families
            text.set_fontfamily([*text.get_fontfamily(), *sorted(filter(None, families))])
    if is_lacking:
        _write_above(figure, NO_FONT)
