"""A study's keys as the files that the product reads."""

import csv

import tomli_w


def write_study(study, folder):
    """Write study.toml, and a CSV file for each table, which the keys hold as a list of rows."""
    folder.mkdir(parents=True, exist_ok=True)
    files = {}
    for table, rows in study.get("tables", {}).items():
        files[table] = f"{table}.csv"
        with (folder / files[table]).open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
    path = folder / "study.toml"
    path.write_text(tomli_w.dumps(study | ({"tables": files} if files else {})), encoding="utf-8")
    return path
