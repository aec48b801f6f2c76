"""What a generated study holds, by name."""

from .variables import parameters

_MANY_SCENARIOS, _MANY_READINGS = 30, 24
_NARROW_LOAD, _WELL_KNOWN = 0.16, 0.04  # a Gumbel scale in m, and the seepage length's cov


def features(study):
    sections, variables = study["sections"], study["variables"]
    observations = [each for section in sections for each in section.get("observations", ())]
    works = {each["section"]: each for each in study.get("works", ())}
    tested = [s["name"] for s in sections if {"survived_level", "observations"} & s.keys()]
    scenarios = sum(len(section.get("scenarios", [None])) for section in sections)
    found = {
        "over 30 scenarios": scenarios > _MANY_SCENARIOS,
        "dozens of readings": sum(o["kind"] == "head" for o in observations) >= _MANY_READINGS,
        "narrow load": variables["water_level"]["scale"] < _NARROW_LOAD,
        "well-known soil": parameters(variables["seepage_length"])["cov"] < _WELL_KNOWN,
        "exit points with scenarios": any({"exit_points", "scenarios"} <= set(s) for s in sections),
        "works with a history": any(name in works for name in tested),
        "measurements": "tables" in study,
        **{key: study.get(key) for key in ("correlations", "years")},
        **{key: key in variables for key in ("polder_level", "polder_level_fall")},
        **{key: any(key in s for s in sections) for key in ("survived_level", "survived_duration")},
    }
    return {
        study["assembly"],
        *(name for name, is_there in found.items() if is_there),
        *(each["kind"] for each in observations),
        *(key for each in works.values() for key in each.keys() - {"section"}),
        *([f"{study['flood']['shape']} flood"] if "flood" in study else []),
        *(study.get("field", {}).keys() - {"spacing"}),
    }
