"""Small invented projects of GeoProb-Pipe and VRTOOL, and their answers by plain calculation."""

import sqlite3
import struct
from contextlib import closing

import numpy as np
from scipy import stats

from studies import load_study, run_study
from studies.importing.tools import import_project


def write_database(path, tables):
    """Each table is a list of rows by column. A table of None is left out."""
    with closing(sqlite3.connect(path)) as connection, connection:
        for name, rows in tables.items():
            if rows is not None:
                columns = list(dict.fromkeys(column for row in rows for column in row))
                quoted = ", ".join(f'"{column}"' for column in columns)
                connection.execute(f"CREATE TABLE {name} ({quoted})")
                connection.executemany(
                    f"INSERT INTO {name} VALUES ({', '.join('?' * len(columns))})",
                    [[row.get(column) for column in columns] for row in rows],
                )
    return path


def imported(folder, tables):
    """The study as it loads from its folder, and the notes as one text."""
    done = import_project(write_database(folder / "project.db", tables), folder / "out")
    return load_study(done.path), "\n".join(done.notes)


def computed(folder, tables):
    study, notes = imported(folder, tables)
    return run_study(study, explain=False), notes


def line(start, end, *, heights=False):
    points = [(150e3 + x, 420e3, *([5.0] if heights else [])) for x in (start, end)]
    body = struct.pack("<BII", 1, 1002 if heights else 2, 2) + np.array(points, "<f8").tobytes()
    return b"GP\0\3" + struct.pack("<i4d", 28992, 0, 0, 0, 0) + body


def given(name, mean, kind="deterministic", *, at=("traject", None, None), cov=None, sd=None):
    scope = dict(zip(("scope", "scope_referentie", "ondergrondscenario_naam"), at, strict=True))
    spread = {"variation": cov, "deviation": "" if sd is None else sd}
    return {"parameter": name, **scope, "distribution_type": kind, "mean": mean, **spread}


def curve(reference, **where):
    return given("buitenwaterstand", None, "cdf_curve", **where) | {
        "fragility_values_ref": reference
    }


# The level is normal with a mean of 3 m and an sd of 0.8 m.
RIVER = [(3 + 0.8 * beta, stats.norm.sf(beta)) for beta in (-1, 0, 2, 4, 6)]
PARAMETERS = [
    curve("river"),
    given("polderpeil", -0.3),
    given("mv_exit", 0.0, "normal", sd=0.3),
    given("top_zand", -1.5, "normal", sd=0.3),
    given("D_wvp", 25, "log_normal", sd=3),
    given("d70", 2.5e-4, "log_normal", cov=0.15),
    given("k_wvp", 30, "log_normal", cov=0.4),
    given("kD_wvp", 900, "log_normal", cov=0.4),
    given("gamma_sat_deklaag", 17, "log_normal", cov=0.05),
    given("i_c_h", 0.6, "log_normal", cov=0.15),
    *(given(f"modelfactor_{end}", 1.0, "log_normal", cov=0.1) for end in ("u", "h", "p", "3d")),
    given("modelfactor_ff", 1.15),
    given("modelfactor_aniso", 1.1, "log_normal", sd=0.1),
    given("modelfactor_ml", 1),
    given("eta", 0.27),
    given("theta", 36),
    given("gamma_korrel", 26.5),
    given("gamma_water", 10),
    given("v", 1.2e-6),
    given("g", 10),
    given("d70_m", 2.1e-4),
    given("r_c_deklaag", 0.2),
    given("L_kwelweg", 50, "log_normal", cov=0.1),
    given("r_exit", 0.5, "normal", sd=0.05),
    given("L_but", 35),
    given("L_intrede", 60),
    given("L_bit", 5),
    given("L_achterland", 800),
    given("c_voorland", 4, "log_normal", cov=0.3),
    given("c_achterland", 5, "log_normal", cov=0.3),
    given("lambda_voorland", 20, "log_normal", cov=0.2),
    given("phi_exit_gemiddeld", 0.2, "normal", sd=0.2),
    given("buitenwaterstand_gemiddeld", 1.5),
]


def geoprob(model="wbi", *changes, metadata=(), **tables):
    """`changes` are rows of parameters. One for the trajectory replaces the usual row."""
    replaced = {row["parameter"] for row in changes if row["scope"] == "traject"}
    kinds = {"geohydrologisch_model": model, **dict(metadata)}
    return {
        "geoprob_pipe_metadata": [{"metadata_type": k, "values": v} for k, v in kinds.items()],
        "dijktraject": [{"geom": line(0, 2000), "traject_naam": "invented"}],
        "vakindeling": [{"geom": line(0, 600), "id": 1, "naam": "A", "m_start": 0, "m_end": 600}],
        "uittredepunten": [{"uittredepunt_id": 10, "vak_id": 1, "metrering": 50.0}],
        "scenario_invoer": [{"vak_id": 1, "naam": "s", "kans": 1}],
        "parameter_invoer": [*(r for r in PARAMETERS if r["parameter"] not in replaced), *changes],
        "fragility_values_invoer": [
            {"fragility_values_ref": "river", "waarde": level, "kans": chance}
            for level, chance in RIVER
        ],
    } | tables


def critical_head(length, depth, d70, permeability, resistance, reference=2.08e-4):
    ratio = depth / length
    geometry = 0.91 * ratio ** (0.28 / (ratio**2.8 - 1) + 0.04)
    scale = reference / np.cbrt(permeability * length) * (d70 / reference) ** 0.4
    return length * resistance * scale * geometry


def _draw(row, normal):
    sd = row["deviation"] or (row["variation"] or 0) * abs(row["mean"] or 0)
    if row["distribution_type"] == "log_normal":
        variance = np.log(1 + (sd / row["mean"]) ** 2)
        return row["mean"] * np.exp(np.sqrt(variance) * normal - variance / 2)
    return 3 + 0.8 * normal if row["mean"] is None else row["mean"] + sd * normal


def geoprob_beta(tables):
    """Of a project with one exit point and only rows for the trajectory, by Monte Carlo."""
    rng, model = np.random.default_rng(1), tables["geoprob_pipe_metadata"][0]["values"]
    u = {row["parameter"]: rng.standard_normal(300_000) for row in tables["parameter_invoer"]}
    for first, second, rho in map(dict.values, tables.get("correlatie_invoer", [])):
        u[second] = rho * u[first] + np.sqrt(1 - rho**2) * u[second]
    p = {row["parameter"]: _draw(row, u[row["parameter"]]) for row in tables["parameter_invoer"]}
    water, polder, foreland = (
        p["buitenwaterstand"],
        p["polderpeil"],
        abs(p["L_intrede"] - p["L_but"]),
    )
    k, length = p["k_wvp"], p["L_kwelweg"]
    head = polder + p["r_exit"] * (water - polder)
    if model == "moria":
        length = p["L_but"] + p["lambda_voorland"] * np.tanh(foreland / p["lambda_voorland"])
        head = p["phi_exit_gemiddeld"] + p["r_exit"] * (water - p["buitenwaterstand_gemiddeld"])
    if model == "model4a":
        outer, inner = (np.sqrt(p["kD_wvp"] * p[c]) for c in ("c_voorland", "c_achterland"))
        w1, w3 = outer * np.tanh(foreland / outer), inner * np.tanh(p["L_achterland"] / inner)
        decay = np.sinh((p["L_achterland"] - p["L_bit"]) / inner) / np.sinh(
            p["L_achterland"] / inner
        )
        head = polder + w3 / (w1 + abs(p["L_but"] - p["L_bit"]) + w3) * decay * (water - polder)
        k, length = p["kD_wvp"] / p["D_wvp"], p["L_but"] + w1
    cover, at_exit = np.maximum(p["mv_exit"] - p["top_zand"], 0.1), np.maximum(p["mv_exit"], polder)
    uplift = head - at_exit > p["modelfactor_u"] * cover * (
        p["gamma_sat_deklaag"] / p["gamma_water"] - 1
    )
    heave = (head - at_exit) / cover > p["modelfactor_h"] * p["i_c_h"]
    resistance = (
        p["eta"] * (p["gamma_korrel"] / p["gamma_water"] - 1) * np.tan(np.radians(p["theta"]))
    )
    critical = critical_head(
        length, p["D_wvp"], p["d70"], k / 86400 * p["v"] / p["g"], resistance, p["d70_m"]
    )
    factor = np.prod([p[f"modelfactor_{end}"] for end in ("p", "ff", "3d", "aniso", "ml")], axis=0)
    piping = water - at_exit - p["r_c_deklaag"] * cover > factor * critical
    return stats.norm.isf(np.mean(uplift & heave & piping))


SCENARIO = {
    "d_wvp": 20,
    "d70": 2e-4,
    "d_cover": 1.0,
    "h_exit": 0.5,
    "r_exit": 0.7,
    "l_voor": 15,
    "l_achter": 50,
    "k": 2e-4,
    "gamma_sat": 17,
    "kwelscherm": 0,
    "dh_exit(t)": 0.004,
    "wbn": 9.9,
}
RISE = {2023: 0.0, 2050: 0.1, 2100: 0.7}  # of a level that is 3 + 0.4 β


def vrtool(*sections, **tables):
    """Each section is its name, its scenarios as weights with changed parameters, and columns."""
    rows = {name: [] for name in ("SectionData", "MechanismPerSection", "ComputationScenario")}
    parameters, levels = [], []
    for key, (name, scenarios, columns) in enumerate(sections, 1):
        rows["SectionData"].append(
            {"id": key, "section_name": name, "section_length": 900}
            | {"sensitive_fraction_piping": None}
            | columns
        )
        rows["MechanismPerSection"] += [
            {"id": 10 * key + kind, "section_id": key, "mechanism_id": kind} for kind in (1, 7)
        ]
        for number, (weight, changes) in enumerate(scenarios):
            own = {"id": 100 * key + number, "mechanism_per_section_id": 10 * key + 7}
            named = {"scenario_name": f"s{number}", "scenario_probability": weight}
            rows["ComputationScenario"].append(own | named)
            parameters += [
                {"computation_scenario_id": own["id"], "parameter": parameter, "value": value}
                for parameter, value in (SCENARIO | changes).items()
            ]
        levels += [
            {
                "section_data_id": key,
                "year": year,
                "water_level": 3 + 0.4 * beta + rise,
                "beta": beta,
            }
            for year, rise in RISE.items()
            for beta in (1, 3, 5)
        ]
    info = {"p_max": 1e-3, "omega_piping": 0.2, "a_piping": 0.4, "b_piping": 300}
    return rows | {
        "DikeTrajectInfo": [info | {"traject_length": 9000, "flood_damage": 1e9}],
        "Mechanism": [{"id": 1, "name": "Overflow"}, {"id": 7, "name": "PIPING"}],
        "ComputationScenarioParameter": parameters,
        "WaterlevelData": levels,
        **tables,
    }


def vrtool_beta(changes, year):
    p, norm = SCENARIO | changes, stats.norm.isf(1e-3)
    if "beta" in p:
        return p["beta"]
    rise = np.interp(year, [*RISE, 2150], [*RISE.values(), 1.3])
    design = np.interp(1e-3, stats.norm.sf([5, 3]), [5.0, 4.2])  # linear in probability
    head = design + rise - p["h_exit"] + p["dh_exit(t)"] * (year - 2025)
    resistance = 0.25 * 16.5 / 9.81 * np.tan(np.radians(37))
    critical = critical_head(
        p["l_voor"] + p["l_achter"], p["d_wvp"], p["d70"], p["k"] * 1.33e-6 / 9.81, resistance
    )
    piping = (np.log(critical / (head - 0.3 * p["d_cover"]) / 1.04) + 0.43 * norm) / 0.37
    if not p["d_cover"]:
        return piping
    per_head = p["d_cover"] / (head * p["r_exit"])
    uplift = (np.log(per_head * (p["gamma_sat"] / 9.81 - 1) / 0.48) + 0.27 * norm) / 0.46
    heave = (np.log(per_head * (0.5 if p["kwelscherm"] else 0.3) / 0.37) + 0.3 * norm) / 0.48
    return max(piping, uplift, heave)
