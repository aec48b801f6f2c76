"""Files that are no tables. They are recognised, so that the refusal can say what to do."""

import re
from pathlib import Path

from ...errors import StudyError
from ..sources import Sources

_START = 5000  # characters, in which a text shows its format
_BINARY = {
    rb"CDF[\x01\x02\x05]|\x89HDF": "NetCDF or HDF",
    rb"%PDF": "PDF",
    rb"\x1f\x8b": "a gzip archive",
    rb"PAR1": "Parquet",
    rb"ZDSS": "HEC-DSS",
    rb"GRIB": "GRIB",
    rb"PK\x03\x04(?!.*xl/)(?=.*PK\x05\x06)": "a zip archive or an OpenDocument sheet",
}
# These are sought in the bytes, as the old files among them come in any code page.
_SOUNDINGS = {
    rb"(?i)(\xef\xbb\xbf)?\s*#\s*GEFID\s*=": "GEF",
    rb"(?i)(\xef\xbb\xbf)?\s*<.*broservices\.nl/xsd/(ds|is)?(cpt|bhr)": "BRO",
}
_TEXT = {
    r"\A\s*(\{\s*\"|\[\s*[{\[])": "JSON",
    r"\A\s*<(!doctype html|html)": "a web page (HTML)",
    r"\A\s*<[?\w]": "XML, such as WaterML",
    r"^\[IDT;": "Rijkswaterstaat's DIA",
    r"^#.*(ZRXP|REXCHANGE|SANR\d)": "ZRXP",
    r"^# FORMAT VERSION[\s\S]*^# NULL VALUE": "GESLA",
    r"^# Title:\s+GRDC": "GRDC",
    r"^Port:[\s\S]*^Parameter code:": "BODC's tide gauge format",
    r"^\[(CDS DETAILS|DESCRIPTORS)\]": "an NRFA catchment description",
    r"^database,id,nrfa": "an NRFA series of flows or rainfall",
}


def is_workbook(sources: Sources, path: Path) -> bool:
    """Whether the file is a workbook rather than text. A format that holds no table is refused."""
    data = sources.read(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise StudyError(f"{path}: is an old or encrypted workbook; save it as plain .xlsx")
    for mark, name in _SOUNDINGS.items():
        if re.match(mark, data[:_START], re.S):
            raise StudyError(
                f"{path}: is a {name} file of a sounding or a boring, which sandboil does not "
                "interpret. Enter what you read from it, such as the thickness of the cover and "
                "of the sand, as a row of tables.measurements"
            )
    found = [name for mark, name in _BINARY.items() if re.match(mark, data, re.S)]
    if not found and data.startswith(b"PK\x03\x04"):
        return True
    if not found:
        start = sources.text(path)[:_START]
        found = [name for mark, name in _TEXT.items() if re.search(mark, start, re.I | re.M)]
    if found:
        raise StudyError(
            f"{path}: is {found[0]}, a format that is not supported; unpack it, or export its "
            "table as CSV or xlsx"
        )
    return False
