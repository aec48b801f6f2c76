"""Names in other scripts get a font, or a word that there is none."""

from pathlib import Path

import matplotlib as mpl
import pytest
from matplotlib import font_manager
from matplotlib.text import Text

from studies import plot_results
from studies.report.drawing import fonts
from tests.studies.helpers import PLAIN


@pytest.fixture(autouse=True)
def only_matplotlibs_fonts(monkeypatch):
    own = Path(mpl.get_data_path())
    listed = [each for each in font_manager.fontManager.ttflist if own in Path(each.fname).parents]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", listed)
    fonts._family_with.cache_clear()
    yield
    fonts._family_with.cache_clear()


def texts_with(demo, name):
    first, *others = demo.result.sections
    sections = (first.model_copy(update={"name": name}), *others)
    figure = plot_results(demo.result.model_copy(update={"sections": sections}), "beta")
    return {each.get_text(): each for each in figure.findobj(Text)}


@pytest.mark.parametrize(("name", "is_lacking"), [("Дамба", False), ("堤防", True)])
def test_a_figure_says_when_no_font_has_a_name(demo, name, is_lacking):
    assert (fonts.NO_FONT in texts_with(demo, name)) == is_lacking


def test_another_installed_font_is_used(demo):
    texts = texts_with(demo, "の")  # in matplotlib's STIX fonts, and not in its DejaVu Sans
    assert fonts.NO_FONT not in texts
    assert texts["の"].get_fontfamily()[-1] == "STIXGeneral"


def test_the_terminal_names_the_section(sandboil, write):
    said = sandboil("run", write(PLAIN.replace('"A"', '"堤防"')), "--method", "form").out
    assert "No installed font has all letters of 堤防" in said
