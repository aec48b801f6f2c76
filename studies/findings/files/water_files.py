"""Kinds of finding about files of water levels: gauges, exceedance lines and floods."""

from .file_kind import of_a_file, option

_COLUMN, _MISSING, _STATION = option("column"), option("missing"), option("station")
_UNIT, _YEAR_START = option("unit"), option("year_start")

_COLUMNS_AND_UNITS = {
    "column-as-asked": of_a_file("The column {column} is read as water levels, as asked."),
    "column-chosen": of_a_file(
        "The column {column} is read, not {others}; " + _COLUMN + " chooses."
    ),
    "column-unnamed": of_a_file(
        "The column {column} is taken for water levels, though its name does not say so; "
        "confirm it with " + _COLUMN + "."
    ),
    "column-despite-note": of_a_file(
        "The column {column} is read as water levels, despite the note {note!r}; confirm it "
        "with " + _UNIT + "."
    ),
    "unit-of-rain": of_a_file(
        "The column {column} is taken for the unit of {rain}, not of the levels; "
        + _UNIT
        + " gives theirs."
    ),
    "unit-column": of_a_file("The column {column} is taken for the unit of the levels."),
    "unit-overruled": of_a_file(
        "The file says {unit}, but the levels are read in {given} as asked."
    ),
    "unit-despite-note": of_a_file(
        "The levels are read in {read}, though the note {note!r} mentions {unit}; "
        + _UNIT
        + " settles it."
    ),
}
_STATIONS = {
    "repeated-dates": of_a_file(
        "Some dates have several levels, as on lines {first:.0f} and {second:.0f} ({count:.0f} in "
        "all); the highest counts. If they are from several stations, add a column station and "
        "give " + _STATION + "."
    ),
    "several-labels": of_a_file(
        "All rows are read as one station, though the column {column} holds {labels}; "
        + _STATION
        + " chooses one."
    ),
    "lines-merged": of_a_file(
        "All rows are read as one line, though the column {column} parts them into {count:group}."
    ),
}
_READINGS = {
    "rows-without-level": of_a_file("Left out: {count:row} without a level."),
    "missing-left-out": of_a_file("Left out: {count:row} with the missing value {missing}."),
    "missing-absent": of_a_file(
        "The missing value {missing} does not occur in the column {column}."
    ),
    "code-left-out": of_a_file(
        "Left out as a code for a missing value, far from the other readings ({low:.4g} to "
        "{high:.4g} m): {count:reading}, such as {cells}."
    ),
    "impossible-left-out": of_a_file(
        "Left out as a code for a missing value, far from any water level: {count:reading}, such "
        "as {cells}."
    ),
    "reading-apart": of_a_file(
        "Kept, though well apart from the other readings ({low:.4g} to {high:.4g} m): {cells}. "
        "Check for a spike or a code, and leave it out with " + _MISSING + "."
    ),
    "impossible-kept": of_a_file(
        "Kept, though well apart from any water level: {cells}. Check their unit."
    ),
    "highest-repeats": of_a_file(
        "The highest level stands {count:time}, first as {cells}. If it is a code, give it "
        "with " + _MISSING + ".",
        "less safe",
    ),
    "flood-reading-apart": of_a_file(
        "Kept, though well apart from the rest of the flood: {cells}. Check for a spike or a "
        "code, as the whole flood is scaled by its peak."
    ),
    "standstill": of_a_file(
        "The level stays at {level:.4g} m for {days:.0f} days from {date}. If that is a gap in "
        "the series, give its value with " + _MISSING + "."
    ),
}
_MAXIMA = {
    "maxima-apart": of_a_file(
        "Kept, though well apart from the other maxima ({low:.4g} to {high:.4g} m): {cells}. "
        "Check for a spike or a code."
    ),
    "maxima-jump": of_a_file(
        "The maxima from {year:.0f} on are all {detail} the earlier ones. Check for a change of "
        "datum, unit or station."
    ),
    "maxima-flagged": of_a_file("Maxima are kept, though the column {column} marks them: {cells}."),
    "year-start-unused": of_a_file(
        "The start of the year is not used: the file has no dates.", "neither"
    ),
    "years-shifted": of_a_file(
        "Some calendar years hold two maxima ({years}), but years that start {start} hold one "
        "each, so all count. If that is wrong, give " + _YEAR_START + "."
    ),
    "years-repeated": of_a_file(
        "Years with several values count once, with the highest: {years}. If the years start in "
        "another month, give " + _YEAR_START + "."
    ),
    "years-few-readings": of_a_file(
        "Years with fewer readings than usual are kept: {years}. Give full dates, so that the "
        "time which they cover can be judged."
    ),
    "single-peaks": of_a_file(
        "The rows are single peaks or readings, so it is unknown whether each year was measured "
        "in full; each counts with its highest."
    ),
    "years-without-peak": of_a_file("Years without a peak, perhaps low ones, are absent: {years}."),
    "years-short": of_a_file(
        "Years whose readings cover under {share:.0%} of the time are left out: {years}."
    ),
    "years-stuck": of_a_file("Years with one unchanging value are left out: {years}."),
    "floods-left-out": of_a_file("High levels are left out with their years: {levels}.", "safer"),
    "years-with-gaps": of_a_file(
        "Years with gaps, which may hide their maximum, are kept: {years}."
    ),
    "years-sparse": of_a_file(
        "Readings are up to {days:.0f} days apart in {years}. Unless each is a maximum, they miss "
        "the peaks.",
        "safer",
    ),
}
_IMPLAUSIBLE = {
    "levels-too-steep": of_a_file(
        "No river or sea has such levels: they rise {rise:.3g} m for each tenfold return period, "
        "to {level:.4g} m once in 100 years. Are they in {detail}, or discharges? State their "
        "unit.",
        "less safe",
        details={
            "ft": "feet or centimetres",
            "cm": "centimetres",
            "mm": "millimetres or centimetres",
        },
    ),
    "levels-impossible": of_a_file(
        "No river or sea stands at {level:.4g} m. Check the unit and the datum."
    ),
    "levels-too-flat": of_a_file(
        "The levels hardly vary: they rise {rise:.2g} m for each tenfold return period. Check "
        "that they are water levels, and that their unit is right.",
        "safer",
    ),
    "levels-heavy-tail": of_a_file(
        "No river or sea has such a tail: {level:.4g} m once in 10,000 years, against "
        "{median:.4g} m in a usual year. Check the highest levels, or use a lighter tail.",
        "less safe",
    ),
}
_USUAL_UNITS = {
    "noaa": "NOAA gives feet or metres, above the datum that was asked for, and does not say which",
    "usgs": "USGS usually gives feet",
    "waterinfo": "Waterinfo usually gives centimetres",
}
_AGENCIES = {
    "unit-unstated": of_a_file(
        "The levels are taken to be in metres, but {detail}; give " + _UNIT + ".",
        details=_USUAL_UNITS,
    ),
    "flood-unit-unstated": of_a_file(
        "The levels are taken to be in metres, but {detail}; give their unit in the header.",
        details=_USUAL_UNITS,
    ),
    "unknown-parameter": of_a_file(
        "The values are read as water levels, though USGS parameter {code} is not known to be one."
    ),
    "periods-rejected": of_a_file(
        "Left out: {count:peak} in the periods that the archive rejects ({periods})."
    ),
    "periods-missing": of_a_file(
        "The archive has gaps, which may hide the highest peak of a year: {periods}.", "safer"
    ),
    "own-datum": of_a_file("{agency} stages are above the gauge's own datum."),
    "own-datum-in-feet": of_a_file(
        "{agency} stages are above the gauge's own datum, and are converted from feet."
    ),
    "preliminary": of_a_file("Preliminary, not yet verified: {count:reading}."),
    "marked-not-normal": of_a_file(
        "Kept, though Waterinfo marks them as not normal: {count:reading}."
    ),
    "years-rejected": of_a_file("The years that the archive rejects are left out: {years}."),
    "stages-coded": of_a_file(
        "The stages of {dates} {detail}.",
        details={
            "2": "are below that year's maximum (code 2)",
            "3": "are from another site or datum (code 3). They are kept, as they may be the "
            "highest; correct or remove them",
            "4": "are below the lowest level that the gauge records (code 4)",
            "6": "are from a year in which the gauge's datum changed (code 6). Earlier and later "
            "stages may not be comparable; convert them to one datum",
        },
    ),
    "peaks-left-out": of_a_file(
        "The {detail} are left out, as they lie outside the yearly series: {dates} ({stages}). "
        "Compare them with the fit.",
        details={"7": "historic peaks (peak_cd 7)", "O": "opportunistic peaks (peak_cd O)"},
    ),
    "not-maxima": of_a_file(
        "The stages are {detail}, which lie below the peaks; prefer daily maxima.",
        "safer",
        details={"mean": "daily means", "other": "a daily statistic other than the maximum"},
    ),
}
KINDS = _COLUMNS_AND_UNITS | _STATIONS | _READINGS | _MAXIMA | _IMPLAUSIBLE | _AGENCIES
