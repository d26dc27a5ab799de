"""The errors of predicted deflections against measured load-deflection curves.

`benchmarks/measured_curves.py` describes the data, and prints the errors.
"""

import csv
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
