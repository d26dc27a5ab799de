"""Deflections against measured load-deflection curves, and the evidence behind the analysis defaults.

    python benchmarks/measured_curves.py FOLDER

FOLDER holds curve-specimens.csv and load-deflection.csv of the BMCS Group, RWTH Aachen, which are
not shipped with frpbeam.
"""

import csv
import sys
from pathlib import Path

import numpy as np

import frpbeam
from frpbeam.studies.specimens import BASA, specimens

LEVELS = (0.6, 0.8)
SERVICE_LEVELS = (0.4, 0.5, 0.6)


def read(folder, name):
    with open(Path(folder) / f"{name}.csv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def document(row):
    """Top steel is assumed to have the yield stress of the table, and a modulus of 200 GPa."""
    fibre = {"C": "carbon", "G": "glass", "A": "aramid"}[row["frp"][0]]
    materials = {
        "frp": {"type": fibre, "modulus": f"{row['Ef_MPa']} MPa", "strength": f"{row['ffu_MPa']} MPa"}
    }
    layers = zip(row["frp_layers_depth_mm"].split("|"), row["frp_layers_area_mm2"].split("|"))
    bars = [("frp", depth, area) for depth, area in layers]
    for face in ("tension", "top"):
        if row[f"steel_{face}_area_mm2"]:
            materials["steel"] = {"type": "steel", "modulus": "200 GPa", "strength": f"{row['fy_MPa']} MPa"}
            bars.append(("steel", row[f"steel_{face}_depth_mm"], row[f"steel_{face}_area_mm2"]))
    given = {"fc": row["fcm_MPa"], "modulus": row["Ec_MPa"], "tensile_strength": row["fct_MPa"]}
    span, a = float(row["span_mm"]), float(row["shear_span_mm"])
    return {
        "name": row["id"],
        "concrete": {key: f"{value} MPa" for key, value in given.items() if value},
        "materials": materials,
        "section": {"width": f"{row['b_mm']} mm", "height": f"{row['h_mm']} mm"},
        "bars": [
            {"material": name, "depth": f"{depth} mm", "area": f"{area} mm2"} for name, depth, area in bars
        ],
        "beam": {"spans": [f"{span} mm"]},
        "loads": [{"point": "0.5 kN", "at": f"{at} mm"} for at in (a, span - a)],
    }


def variant(base, cracking=None, **settings):
    concrete = dict(base["concrete"])
    if cracking and "tensile_strength" not in concrete:
        concrete["tensile_strength"] = f"{cracking * float(concrete['fc'].split()[0]) ** 0.5} MPa"
    return frpbeam.load({**base, "concrete": concrete, "analysis": {**base.get("analysis", {}), **settings}})


def measured(folder, levels):
    """Each specimen that has a curve, with its loads and deflections at these shares of the peak."""
    points = read(folder, "load-deflection")
    for row in read(folder, "curve-specimens"):
        curve = np.array([(p["P_total_kN"], p["w_mid_mm"]) for p in points if p["id"] == row["id"]], float)
        if len(curve):
            load, deflection = curve[: curve[:, 0].argmax() + 1].T
            rising = load >= np.maximum.accumulate(load)
            loads = np.array(levels) * load[-1]
            yield row, loads, np.interp(loads, load[rising], deflection[rising])


def service_errors(folder, method="nonlinear", levels=SERVICE_LEVELS):
    """Predicted/measured - 1 at first loading, by specimen, less the deflection under self-weight."""

    def deflection(row, total):
        base = document(row)
        loads = [{**load, "point": f"{total / 2} kN"} for load in base["loads"]]
        return frpbeam.analyse_service(frpbeam.load({**base, "loads": loads})).deflections[method].immediate

    return {
        row["id"]: (np.array([deflection(row, load) for load in loads]) - deflection(row, 0)) / actual - 1
        for row, loads, actual in measured(folder, levels)
    }


def errors(folder, levels=LEVELS, **settings):
    """Predicted/measured - 1 by specimen: ours, and that of aci-440.1r-15 where it applies.

    Deflection under self-weight is taken off, as the gauges did. A load past the predicted failure
    continues the curve's secant, so that no specimen drops out.
    """
    found = {}
    for row, loads, actual in measured(folder, levels):
        result = frpbeam.analyse_beam(variant(document(row), **settings))
        found[row["id"]] = [
            predicted(curve, loads) / actual - 1 if curve else None
            for curve in (result.curve, result.deflection_models.get("aci-440.1r-15"))
        ]
    return found


def predicted(curve, loads):
    return np.interp(loads, curve.load_factor, curve.deflection - curve.deflection[0]) * np.maximum(
        loads / curve.load_factor[-1], 1
    )


def mean_errors(found):
    """Ours and ACI's at each level, over the specimens that both cover."""
    return np.abs([pair for pair in found.values() if pair[1] is not None]).mean(axis=0)


def basa(**settings):
    rows = []
    for specimen in specimens():
        if specimen.study == BASA and specimen.printed["bars"] != "steel":
            result = frpbeam.analyse_beam(variant(specimen.document, **settings))
            model = frpbeam.deflection("basa-2018", variant(specimen.document), result.test.load_factor)
            rows.append(
                (
                    result.test.over_predicted,
                    abs(
                        100 * result.supports[1].redistribution
                        - float(specimen.printed["printed redistribution (%)"])
                    ),
                    result.failure.deflection / model,
                )
            )
    ratio, redistribution, deflection = np.array(rows).T
    return ratio.mean(), ratio.std(ddof=1) / ratio.mean(), redistribution.mean(), deflection.mean()


def main(folder):
    found = errors(folder)
    for name, (ours, aci) in found.items():
        print(
            f"{name:22} frpbeam {np.round(100 * ours)} %   ACI "
            f"{'-' if aci is None else np.round(100 * aci)} %"
        )
    print("Mean error at 60% and 80% (frpbeam, then ACI):", np.round(100 * mean_errors(found), 1).tolist())
    for method in ("nonlinear", "ec2-2004"):
        each = np.array(list(service_errors(folder, method, (0.3, *SERVICE_LEVELS)).values()))
        print(
            f"In service, {method}, at 30 to 60%: error", np.round(100 * np.abs(each).mean(axis=0), 1), end=""
        )
        print(", bias", np.round(100 * each.mean(axis=0), 1))
    print("\n| Settings | Curves at 40% | 60% | 80% | Baša load | COV | Redistribution | Over basa-2018 |")
    trials = [
        {},
        {"tension_shift": False},
        {"shear_deformation": False},
        {"tension_shift": False, "shear_deformation": False},
    ]
    trials += [{"softening": mu} for mu in (0, 1, 2, 5, 10)] + [
        {"cracking": 0.45},
        {"cracking": 0.33},
        {"tension": "none"},
        {"tension": "interpolation"},
        {"tension": "interpolation", "tension_shift": False},
    ]
    for settings in trials:
        curves = np.abs([ours for ours, _ in errors(folder, (0.4, *LEVELS), **settings).values()]).mean(
            axis=0
        )
        load, cov, moved, deflection = basa(**settings)
        cells = [f"{100 * error:.1f}%" for error in curves] + [
            f"{load:.3f}",
            f"{cov:.3f}",
            f"{moved:.1f}",
            f"{deflection:.2f}",
        ]
        print(f"| {settings or 'default'} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(sys.argv[1])
