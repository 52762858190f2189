"""Fonts for users' names, which matplotlib's default may not cover."""

from collections.abc import Iterable
from contextlib import suppress

from matplotlib import font_manager, rcParams

from ..validation import warn


def _covered(path: str) -> set[str]:
    return set(map(chr, font_manager.get_font(path).get_charmap()))


def fonts_for(texts: Iterable[str]) -> list[str]:
    """The default font, then installed ones that have the characters it lacks. Warns of those that none has."""
    families = list(rcParams["font.family"])
    lacking = {character for text in texts for character in text if not character.isascii() and character.isprintable()}
    lacking -= _covered(font_manager.findfont(font_manager.FontProperties())) if lacking else set()
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name) if lacking else ():
        with suppress(OSError, RuntimeError):
            if "Last Resort" not in font.name and lacking and (found := lacking & _covered(font.fname)):
                families.append(font.name)
                lacking -= found
    if lacking:
        warn(
            f"no installed font has {''.join(sorted(lacking)[:8])!r}, so the figure shows boxes in their place; "
            "install one that does, such as Noto Sans CJK"
        )
    return families
