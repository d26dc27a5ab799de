"""The differences between frpbeam's curves and diagrams and those that structuralcodes computed."""

from pathlib import Path

import numpy as np

import frpbeam

FIXTURE = Path(__file__).parents[1] / "fixtures" / "structuralcodes-shapes.json"
BENDINGS = ("sagging", "hogging")
TARGET, SMALL = 0.005, 0.1


def ours(document, bending):
    beam = frpbeam.load(document)
    return frpbeam.moment_curvature(beam, bending=bending), frpbeam.interaction(beam)


def _moments(places, moments, theirs):
    """The largest difference over the largest moment; and over each moment itself, unless that is small."""
    at, expected = np.transpose(theirs)
    error = np.abs(np.interp(at, places, moments) - expected)
    error[-1] = abs(moments[-1] - expected[-1])  # end against end
    size = np.abs(expected)
    return error.max() / size.max(), np.max(error / np.maximum(size, SMALL * size.max()))


def differences(values):
    curve, diagram = ours(values["document"], values["bending"])
    found = {"curve's last curvature": abs(curve.curvature[-1] / values["curve"][-1][0] - 1)}
    found["curve, over its largest moment"], found["curve, point by point"] = _moments(
        curve.curvature, curve.moment, values["curve"]
    )
    branches = [(getattr(diagram, bending), values[bending]) for bending in BENDINGS]
    found["diagram, over its largest moment"], found["diagram, point by point"] = np.max(
        [_moments(branch.axial, branch.moment, theirs) for branch, theirs in branches], axis=0
    )
    found["pure tension and compression"] = max(
        abs(branch.axial[end] / theirs[end][0] - 1) for branch, theirs in branches for end in (0, -1)
    )
    return found, curve.mode
