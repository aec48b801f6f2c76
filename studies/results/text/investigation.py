"""The tests to make before the works, and the one measurement without prices, in sentences."""

from collections import Counter
from collections.abc import Iterator

from ...display import in_words
from ..schema import Investigation, NextMeasurement, StoredResult
from ..stored_files import INVESTIGATION
from ..views import counts_damage
from .advice import name_of_test
from .numbers import compared, in_prose, money, odds, percent

_MOST_NAMED = 4  # sections, or chainages


def investigation_of(result: StoredResult) -> Investigation | None:
    return result.stretch_plan.investigation if result.stretch_plan else None


def table_to_fill_in(found: Investigation) -> str | None:
    """The path of the table of measurements, in the folder of the results."""
    return next((f"{INVESTIGATION}/{name}" for name in found.files), None)


def tests_in_words(found: Investigation) -> str:
    """How many of each kind, and where: at their chainages if they are few."""
    counts = Counter(each.test for each in found.tests)
    what = in_prose([f"{count:,} × {name_of_test(test)}" for test, count in counts.items()])
    sections = list(dict.fromkeys(each.section for each in found.tests))
    where = f"section{'s' if sections[1:] else ''} {in_prose(sections, _MOST_NAMED)}"
    chainages = list(dict.fromkeys(f"{each.chainage:.0f}" for each in found.tests))
    if len(chainages) > _MOST_NAMED:
        return f"{what} in {where}"
    return f"{what} in {where}, at chainage {in_prose(chainages)} m"


def _estimate(amount: float) -> str:
    """Money to the three digits that draws can tell at most."""
    return money(float(f"{amount:.3g}"))


def worth_sentences(result: StoredResult, found: Investigation) -> Iterator[str]:
    """The cost, what the study as it stands would save, and the value beside its own base."""
    saved_on = "works and risk" if counts_damage(result) else "the works"
    yield f"That costs {money(found.cost)}."
    if found.saving is not None:
        about = _estimate(abs(found.saving))
        does = f"save about {about} on" if found.saving >= 0 else f"add about {about} to"
        yield f"Planning this study again with the readings is expected to {does} {saved_on}."
    before, saved = round(found.cost_without_tests), round(found.value)
    yield (
        f"On ideal works, which follow the soil from place to place, the tests would save "
        f"{money(saved)} on average. The cost of such works falls from {money(before)} without "
        f"tests to {money(before - saved)} with them."
    )


def change_sentence(found: Investigation) -> str:
    """What to do first with a campaign that `awaits_a_change`."""
    keys = ['assembly = "field"'] if found.needs_field else []
    if found.longest_section:
        keys.append(f"longest_section = {found.longest_section:g} (metres)")
    return f"Set {in_prose(keys)}, and plan again before you order tests."


def entering_sentences(found: Investigation) -> Iterator[str]:
    """How the readings get back into the study."""
    if table := table_to_fill_in(found):
        yield f"Enter the readings in {table}, and plan {INVESTIGATION}/study.toml."
    if any(each.variable == "head" for each in found.tests):
        yield "Enter each piezometer's head as an observation."


def investigation_sentences(result: StoredResult) -> Iterator[str]:
    """The campaign and whether it pays; nothing for a plan without priced tests."""
    if (found := investigation_of(result)) is None:
        return
    if not found.tests:
        yield "No campaign of tests is advised, as none is expected to earn back its cost."
        return
    own = sum(each.is_own for each in found.tests)
    whose = "The best campaign that was found"
    if own:
        added = len(found.tests) > own
        whose = f"The study's own campaign{', with the tests that pay beside it,' if added else ''}"
    yield f"{whose} is {tests_in_words(found)}."
    yield from worth_sentences(result, found)
    if found.awaits_a_change:
        yield "As the study stands, though, the tests do not pay."
    elif not found.is_advised:
        yield "So it is not advised."


def measurement_in_words(each: NextMeasurement) -> str:
    where = f"at chainage {each.chainage:.0f} m, in section {each.section}"
    return f"the {in_words(each.variable)} {where}"


def measurement_outcome(result: StoredResult, each: NextMeasurement) -> str:
    """The range of the verdict's pf after the reading, which sections move it, and to what end."""
    said = [
        f"After an exact reading there, the stretch's chance will lie between about "
        f"{odds(each.pf_low)} and {odds(each.pf_high)} a year, 9 times in 10."
    ]
    if others := [name for name in each.tells_of if name != each.section]:
        share = sum(own.share or 0 for own in result.sections if own.name in each.tells_of)
        said.append(
            "That range compares with the verdict's chance. The soil runs on past a section's "
            f"ends, so the reading also tells of section{'s' if others[1:] else ''} "
            f"{in_prose(others, _MOST_NAMED)}. With section {each.section}, that is "
            f"{percent(min(share, 1))} of the chance."
        )
    if (limit := result.stretch.required_pf) and each.pf_low > 1.01 * limit:
        said.append(f"Even the better figure is {compared(each.pf_low, limit)} than is allowed.")
    return " ".join(said)
