"""Every key of the beam file, table by table.

The docstrings of the tables and the descriptions of the keys are the help in editors, the page and the
manual. After changing any, run `python tests/surface.py`.
"""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

from frpbeam.model.catalogue import INCH_SIZES
from frpbeam.model.input.fields import Quantity, choose, number, whole
from frpbeam.model.input.key_types import (
    MOST_CORNERS,
    SUPPORT_KINDS,
    Age,
    Area,
    Bias,
    CaseName,
    Cement,
    ConcreteLaw,
    Corners,
    Creep,
    Distance,
    Duration,
    Exposure,
    Face,
    Factor,
    Fibre,
    Force,
    Hooks,
    Humidity,
    Length,
    LineLoad,
    MemberKind,
    Modulus,
    Moment,
    Position,
    Pressure,
    Price,
    PutzoluEquation,
    Reduction,
    Scatter,
    ShapeName,
    Share,
    ShearBounds,
    Shrinkage,
    Size,
    SizeToTry,
    SpanLength,
    SpanRatio,
    Standard,
    Stress,
    SupportKind,
    SweptAnalysis,
    System,
    Tension,
    Text,
)
from frpbeam.model.input.notation import SUPPORTS

FORMAT = 1
MOST = {  # the most entries that each of these lists may have
    "spans": 50,
    "bars": 600,
    "stirrups": 200,
    "loads": 500,
    "vehicles": 10,
    "materials": 50,
    "forces": 200,
}


def key(description: str, default: object = None) -> Any:
    """Return a field of a table, with its help text and its default. A default of `...` makes it required."""
    return Field(default, description=description)


class Table(BaseModel):
    """A table of the beam file, which cannot be changed and refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class ProjectTable(Table):
    """The job that the member belongs to, as the head of a report names it."""

    title: Text = key("Project name, for the head of a report", "")
    number: Text = key("Job number", "")
    engineer: Text = key("Who prepared the calculation", "")
    checker: Text = key("Who is to check it", "")
    date: Text = key("Date on the report; today if left out", "")
    notes: Text = key("Free text, printed with the inputs", "")
    assumed: tuple[Text, ...] = Field(
        default=(), max_length=50, description="Assumed inputs, repeated in every output"
    )


class ConcreteTable(Table):
    """The strength, stiffness and weight of the concrete."""

    fc: Annotated[float, Quantity("stress", 1, 1000)] = key('Cylinder strength, or a class: "C30/37"', ...)
    modulus: Modulus | None = key("Elastic modulus; 4700 √fc (MPa), or the code's own rule, if left out")
    tensile_strength: Stress | None = key(
        "Cracking stress; 0.62 √fc (MPa), or the code's own rule, if left out"
    )
    unit_weight: Annotated[float, Quantity("unit_weight", 1e-6, 1e-4)] = key(
        "Weight per volume; 24 kN/m³ if left out, or 150 pcf in US units", 24e-6
    )


class MaterialTable(Table):
    """A grade of FRP or steel bar, which bars and stirrups refer to by its name."""

    type: Fibre = key("Type of fibre, or steel", ...)
    modulus: Modulus = key("Elastic modulus", ...)
    strength: Stress = key("Rupture stress (guaranteed, for a code check), or yield stress for steel", ...)


class SectionTable(Table):
    """The shape and the dimensions of the cross-section, and its cover."""

    shape: ShapeName = key("Shape, bent about the horizontal axis", "rectangle")
    width: Length | None = key("Width of the web, or of the slab strip; of a box, over both webs")
    height: Length | None = key("Overall depth")
    flange_width: Length | None = key("Effective width of the flange; of the top one, if there are two")
    flange_thickness: Length | None = key("Thickness of the flange; of the top one, if there are two")
    bottom_flange_width: Length | None = key(
        "Width of the bottom flange; if left out, the top flange's in an I, or the width of a box"
    )
    bottom_flange_thickness: Length | None = key(
        "Thickness of the bottom flange of an I or a box; the top flange's if left out"
    )
    web_thickness: Length | None = key("Thickness of each of a box's two webs")
    diameter: Length | None = key("Diameter of a circle")
    outline: Corners | None = key('Corners of a polygon in order, each as ["across", "depth from the top"]')
    holes: tuple[Corners, ...] | None = Field(
        default=None,
        max_length=MOST_CORNERS // 3,
        description="Outlines of a polygon's holes; at most 500 corners in the whole polygon",
    )
    cover: Distance | None = key("Clear cover to the stirrup; needed where bars are placed by face")


class _Bar(Table):
    """The keys that give the material and the size of one bar."""

    material: Text = key('A name under [materials], or a built-in grade: "astm-d7957", "kds-14-20-68"', ...)
    size: Size | None = key('As on a drawing: "#8", "4Ø25", "#5 @ 6 in"; or give diameter or area')
    diameter: Length | None = key("Diameter of one bar")
    area: Area | None = key("Area of one bar, or of one stirrup leg")


class SideBarsTable(_Bar):
    """Bars along the side faces of a beam, which control cracking and add no strength."""

    spacing: Length = key("Spacing down each side face; these bars add no strength", ...)


class FlangeBarsTable(_Bar):
    """Bars along the top of a flange, which control cracking and add no strength."""

    spacing: Length = key(
        "Spacing across the top of a flange, beside the web; these bars add no strength", ...
    )


class TransverseBarsTable(_Bar):
    """Bars across the span of a slab."""

    spacing: Length = key("Spacing along the span of a slab", ...)
    faces: Annotated[int, whole(1, 2)] = key("Number of the slab's faces that have these bars", 1)


class _Reinforcement(_Bar):
    """The keys of bars or stirrups that may cover only a part of the beam's length."""

    start: Position | None = Field(
        default=None, alias="from", description="Start, from the left end of the beam"
    )
    end: Position | None = Field(default=None, alias="to", description="End, from the left end of the beam")


class BarsTable(_Reinforcement):
    """One row or ring of like longitudinal bars."""

    count: Annotated[int, whole(1, 1000)] | None = key("Number of bars; 1 if left out")
    spacing: Length | None = key("Centre spacing in a slab strip, instead of count")
    face: Face | None = key(
        "Place the bars at the cover of this face, or in a ring in a circle; or give depth"
    )
    depth: Length | None = key("Depth from the top face to the centre of the bars")
    ring_diameter: Length | None = key(
        "Diameter through the centres of a ring of bars; at the cover if left out"
    )
    spread: Length | None = key(
        "Width that the bars are spread across; if left out, all the concrete at their depth, or a tee's web"
    )
    hooks: Hooks = key("Ends with a standard 90° hook, whose tail is 12 diameters", "none")


class StirrupsTable(_Reinforcement):
    """Like stirrups at one spacing, over the whole beam or a stretch of it."""

    legs: Annotated[int, whole(1, 50)] = key("Number of vertical legs", 2)
    spacing: Length = key("Spacing along the beam", ...)
    spiral: bool = key("In a circle: one spiral at this pitch, and not hoops", False)
    bend_radius: Length | None = key("Inside radius of the bend; 3 diameters if left out")
    bend_strength: Stress | None = key(
        "Guaranteed strength at the bend (440.11, KDS 14 20 68); 60% of the bar's if left out. "
        "If given, it also limits mcft-calibrated"
    )


class SupportTable(Table):
    """One support, or a free end."""

    type: SupportKind = key("Pin, fixed or free", "pin")
    width: Distance | None = key("Width of the support along the beam; checks are made from its faces")
    stiffness: Annotated[float, Quantity("stiffness", 0, 1e15)] | None = key(
        "Stiffness of a vertical spring; rigid if left out"
    )
    rotational_stiffness: Annotated[float, Quantity("rotational_stiffness", 0, 1e22)] | None = key(
        "Stiffness of a rotational spring, which replaces the pin's freedom or the fixed end's rigidity"
    )
    settlement: Annotated[float, Quantity("length", -1000, 1000)] | None = key(
        "Settlement of the support, downward"
    )
    embedment: Distance | None = key(
        "At an end, the length of bar past the support's centre, or past a free end with a moment"
    )


def _support(value: object) -> object:
    """Return a support as a table, even if it is given as one word."""
    if isinstance(value, Mapping):
        return value
    return {"type": choose(value, SUPPORT_KINDS, SUPPORTS)}


class BeamTable(Table):
    """The spans and the supports."""

    spans: tuple[SpanLength, ...] = key("Span lengths, left to right", ...)
    supports: tuple[Annotated[SupportTable, BeforeValidator(_support)], ...] | None = key(
        "Supports from left to right, one more than the spans, each a word or a table; all pins if left out"
    )
    self_weight: bool = key("Add the beam's own weight", True)


class LoadTable(Table):
    """One unfactored load: a line load, a pressure, a point load or an applied moment."""

    case: CaseName = key("Load case", "dead")
    uniform: LineLoad | None = key("Load per length, downward")
    uniform_end: LineLoad | None = key("Load per length at the load's end, if it varies linearly")
    pressure: Pressure | None = key("Load per area, downward")
    pressure_end: Pressure | None = key("Load per area at the load's end, if it varies linearly")
    tributary_width: SpanLength | None = key(
        "Width that a pressure acts on; the section's overall width if left out"
    )
    point: Force | None = key("Point load, downward")
    moment: Annotated[float, Quantity("moment", -1e14, 1e14)] | None = key("Applied moment, clockwise")
    at: Position | None = key("Place of a point load or a moment, from the left end of the beam")
    span: Annotated[int, whole(1, 1000)] | None = key("Put a uniform load on this span only; the first is 1")
    start: Position | None = Field(default=None, alias="from", description="Start of a partial load")
    end: Position | None = Field(default=None, alias="to", description="End of a partial load")
    alternative: Text = key("Loads of one case with different alternatives never act together", "")


class VehicleTable(Table):
    """A moving vehicle: a standard one, or a set of axles."""

    name: Text = key("Name in results", "")
    standard: Standard | None = key("A standard vehicle; or give axles")
    axles: tuple[Annotated[float, Quantity("force", 1, 1e8)], ...] | None = Field(
        default=None, max_length=20, description="Axle loads, front first; at most 20"
    )
    gaps: tuple[Annotated[float, Quantity("position", 10, 1e6)], ...] | None = Field(
        default=None, max_length=19, description="Distance from each axle to the next"
    )
    lane: Annotated[float, Quantity("line_load", 0, 1e4)] | None = key(
        "Lane load, placed wherever it is adverse; the standard's, or none, if left out"
    )
    dynamic_allowance: Share | None = key(
        'Dynamic allowance on the axles, as "33%"; the standard\'s, or none, if left out'
    )
    share: Annotated[float, number(1e-3, 20)] = key(
        "Share of one vehicle that this beam or strip carries", 1.0
    )


class ForcesTable(Table):
    """A factored axial force and moment that act together on the section."""

    name: Text = key("Name in results", "")
    axial: Force = key("Factored axial force, compression positive", ...)
    moment: Annotated[float, Quantity("moment", -1e14, 1e14)] = key(
        "Factored moment about the gross centroid, sagging positive, with any second-order part", ...
    )


class AnalysisTable(Table):
    """The settings of the nonlinear analysis and of the published methods."""

    axial: Force | None = key(
        "Axial force for `section`: compression positive, at the centroid of the gross concrete"
    )
    concrete_law: ConcreteLaw = key(
        'Compression law: a name, or points as [[strain, "stress"], ...]', "parabola"
    )
    crushing_strain: Annotated[float, number(5e-4, 0.1)] | None = key(
        "Strain at which the concrete crushes; if left out, 0.0035 or the last strain of a law by points"
    )
    tension: Tension = key("Model of the concrete in tension", "softening")
    softening: Annotated[float, number(0, 1000)] = key(
        "Kara and Ashour's μ: length of the falling branch", 2.0
    )
    frp_in_compression: bool = key("Count FRP bars in compression", True)
    tension_shift: bool = key("Spread cracked curvature along the beam, as inclined cracks do", True)
    shear_deformation: bool = key("Add the stretch of the stirrups after diagonal cracking", True)
    cracking_moment: Moment | None = key("Measured cracking moment, for the published deflection models")
    hogging_cracking_moment: Moment | None = key(
        "Measured cracking moment in hogging; cracking_moment if left out"
    )
    redistribution: Annotated[float, number(-0.5, 0.5)] = key(
        "Share by which the design reduced the support moments, for code loads", 0.0
    )
    shear_span: Length | None = key("M/V for the shear methods of a section; from the loads if left out")
    putzolu_equation: PutzoluEquation = key(
        "Equation to which putzolu-2017 applies its factor of 0.75", "aci-440.1r-06"
    )
    extrapolate: bool = key("Show methods outside their range, each with a warning", False)


class TestTable(Table):
    """What a test of this beam measured, to compare with the predictions."""

    load_factor: Annotated[float, number(1e-9, 1e12)] = key(
        "Measured failure load over the file's loads", ...
    )
    deflection: Length | None = key("Measured deflection at that load")


class _ByCase(Table):
    """A table that has a key for each load case."""

    @model_validator(mode="before")
    @classmethod
    def _with_either_spelling(cls, value: object) -> object:
        """Return the table with any key `roof_live` spelled `roof-live`."""
        if isinstance(value, Mapping) and "roof-live" not in value:
            return {"roof-live" if name == "roof_live" else name: item for name, item in value.items()}
        return value

    def given(self) -> dict[str, float]:
        """Return the values that the file gives, without the defaults, by load case."""
        return {name.replace("_", "-"): getattr(self, name) for name in self.model_fields_set}


class CombinationTable(_ByCase):
    """One load combination, as a factor on each load case."""

    dead: Factor = key("Factor on dead load and self-weight", ...)
    surfacing: Factor = key("Factor on surfacing", 0.0)
    live: Factor = key("Factor on live load and vehicles", 0.0)
    roof_live: Factor = Field(default=0.0, alias="roof-live", description="Factor on roof live load")
    snow: Factor = key("Factor on snow", 0.0)
    wind: Factor = key("Factor on wind", 0.0)
    earth: Factor = key("Factor on earth", 0.0)
    water: Factor = key("Factor on water", 0.0)


class SharesTable(_ByCase):
    """The share of each variable load, other than live load, that is sustained."""

    roof_live: Share = Field(default=0.0, alias="roof-live", description="Sustained share of roof live load")
    snow: Share = key("Sustained share of snow", 0.2)
    wind: Share = key("Sustained share of wind", 0.0)


class CheckTable(Table):
    """The settings of the code check."""

    member: MemberKind | None = key(
        "Kind of member; if left out, a flat strip with bars by spacing and no stirrups is a slab"
    )
    exposure: Exposure = key("Exterior means exposed to earth or weather", "exterior")
    combinations: tuple[CombinationTable, ...] | None = Field(
        default=None,
        min_length=1,
        max_length=20,
        description="Load combinations that replace the code's, as [{dead = 1.2, live = 1.6}]",
    )
    extra_combinations: tuple[CombinationTable, ...] = Field(
        default=(),
        max_length=20,
        description="Load combinations to add to the code's, as [{dead = 0.9, wind = 1.6}]",
    )
    stiffness_factor: Annotated[float, number(0.01, 2)] | None = key(
        "Factor on Ec Ig where there are springs or settlement; the worse of gross and cracked if left out"
    )
    pattern_live_load: bool = key("Place live load and snow span by span for the worst effect", True)
    sustained_live_share: Share = key(
        "Share of the live load that stays on; 0.2 if left out in KDS 24 50 05", 0.3
    )
    sustained_shares: SharesTable = Field(
        default_factory=SharesTable,
        description="Sustained shares of the other variable cases, as {snow = 0.5}",
    )
    sustained_months: Annotated[int, whole(3, 2400)] = key("Duration of the sustained load", 60)
    time_factor: Factor | None = key("Long-term factor ξ or S; from sustained_months if left out")
    live_deflection_limit: SpanRatio = key(
        "Span over the allowed live-load deflection; 800 if left out in KDS 24 50 05", 360.0
    )
    long_term_deflection_limit: SpanRatio = key("Span over the allowed long-term deflection", 240.0)
    kb: Annotated[float, number(0.3, 3)] | None = key(
        "Bond coefficient; 1.4 in ACI 440.1R, 1/0.83 in KDS 24 50 05, else 1.2"
    )
    crack_width: Length | None = key(
        "Crack width limit in ACI 440.1R and KDS; 0.7 mm, but 0.5 mm outdoors in 440.1R"
    )
    environmental_factor: Reduction | None = key(
        "Environmental factor in place of ACI's or KDS's; needed for basalt"
    )
    sustained_stress_limit: Reduction | None = key(
        "Limit on sustained stress, as a share of the design strength; needed for basalt"
    )
    service_stress_limit: Reduction | None = key(
        "CSA: limit on service stress, as a share of the strength; needed for basalt"
    )
    end_embedment: Distance = key(
        "Length of bar past the centre of an end pin; in a beam with no pin, of a fixed end", 0.0
    )
    aggregate_size: Length = key(
        "Largest aggregate, for bar gaps and shear by mcft-calibrated; "
        "if left out, 19 mm (3/4 in in US units) for gaps and 20 mm for shear",
        19.0,
    )
    stirrup_threshold: Share | None = key("Stirrups are needed above this share of Vc; 0.5, or 1 in a slab")
    slab_minimum_ratio: Annotated[float, number(0, 0.05)] | None = key(
        "Replaces the code's least Af/Ag in a slab"
    )
    halve_stirrup_spacing: bool = key("ACI 440.1R: halve the spacing limit under high shear", True)
    shear_bounds: ShearBounds = key("CSA: bound Vc before ka and ks (first), or take the lower order", "safe")


class ServiceTable(Table):
    """The settings of the service analysis: creep, shrinkage and crack widths."""

    creep: Creep | None = key("Creep coefficient at the end of the duration; by EN 1992-1-1 if left out")
    shrinkage: Shrinkage | None = key(
        "Free shrinkage strain at the end of the duration, positive; by EN 1992-1-1 if left out"
    )
    humidity: Humidity | None = key('Relative humidity of the air, as "80%"; 50% if left out')
    age_at_loading: Age | None = key("Age of the concrete when it is first loaded; 28 days if left out")
    age_at_drying: Age | None = key(
        "Age when curing ends; 7 days, or the age at loading if less, if left out"
    )
    duration: Duration | None = key("Time under load; check.sustained_months if given, else 50 years")
    cement: Cement | None = key('Slow, normal or rapid, or a class such as "42.5R"; N if left out')
    notional_size: Annotated[float, Quantity("length", 20, 5000)] | None = key(
        "Twice the area over the drying perimeter; all faces dry, or a slab's two, if left out"
    )
    kb: Annotated[float, number(0.3, 3)] | None = key(
        "Bond coefficient of aci-440.1r-06; check.kb, or 1.4 (steel 1), if left out"
    )
    k1: Annotated[float, number(0.3, 3)] | None = key("Bond coefficient of ec2-2004; 0.8 if left out")
    kb_2023: Annotated[float, number(0.3, 3)] | None = key(
        "Bond coefficient of ec2-2023; 0.9, or 1.2 for top bars over 300 mm of concrete, if left out"
    )


class DesignTable(Table):
    """What a design may choose from, and the prices by which it compares choices."""

    material: Text | None = key("Bar grade; that of the first bars, or the only material, if left out")
    stirrup_material: Text | None = key(
        "Stirrup grade; that of the first stirrups, or the bars', if left out"
    )
    sizes: tuple[SizeToTry, ...] = Field(
        default=INCH_SIZES[1:],
        min_length=1,
        max_length=9,
        description='Bar sizes to try, as "#5" or "Ø16"; #3 to #10, or G10 to G32 under KDS',
    )
    stirrup_sizes: tuple[SizeToTry, ...] = Field(
        default=("#3", "#4", "#5"),
        min_length=1,
        max_length=9,
        description="Stirrup sizes to try; #3 to #5, or G10 to G16 under KDS",
    )
    layers: Annotated[int, whole(1, 3)] = key("Most layers at one face", 2)
    curtail: bool = key("Stop bars and zone the stirrups; else full-length bars and one spacing", True)
    stock_length: Annotated[float, Quantity("position", 3000, 1e6)] | None = key(
        "Longest bar; 12 m if left out, or 40 ft in US units"
    )
    price_per_kg: Annotated[float, number(1e-6, 1e9)] = key(
        "Price of a kg of straight bar, in any currency", 1.0
    )
    bent_premium: Annotated[float, number(0, 20)] = key(
        "Share of the price per kg that is added for a bent bar", 1.0
    )
    piece_price: Price | None = key("Added price for each bar or stirrup; that of 0.5 kg if left out")
    mark_price: Price | None = key("Added price for each different bar mark; that of 3 kg if left out")
    chosen: dict[str, Any] | None = key(
        "Written by `design`: what it chose, so that a later design chooses it again and keeps your edits"
    )


class VariableTable(Table):
    """The statistics of one random variable."""

    bias: Bias | None = key("Mean over the value in the file")
    cov: Scatter | None = key("Coefficient of variation")


class ReliabilityTable(Table):
    """The statistics that replace the defaults of the reliability analysis."""

    fc: VariableTable | None = key("Concrete strength")
    strength: VariableTable | None = key("Bar strength")
    modulus: VariableTable | None = key("Bar modulus")
    area: VariableTable | None = key("Bar area")
    width: VariableTable | None = key("Section width")
    depth: VariableTable | None = key("Section depths")
    crushing_strain: VariableTable | None = key("Crushing strain")
    model_error: VariableTable | None = key("Test over predicted strength, in flexure")
    shear_model_error: VariableTable | None = key(
        "Test over predicted strength, in shear; by default that of similar tests"
    )
    dead: VariableTable | None = key("Dead load")
    live: VariableTable | None = key("Live load, largest in 50 years")


class SweepTable(Table):
    """A parameter study: the keys to vary, and the analysis to run on each case."""

    vary: dict[str, str | list[Any]] = Field(
        default_factory=dict, description='Keys and their values, as {"concrete.fc" = "30, 40, 50 MPa"}'
    )
    analysis: SweptAnalysis = key("What to run for each case", "section")
    paired: bool = key("Take the lists in step, not as a grid", False)
    methods: tuple[Text, ...] = key('Method ids, and "nonlinear"; "nonlinear" for analyse, else all', ())
    x: Text | None = key("Column on the plot's horizontal axis")
    y: Text | None = key("Column on the plot's vertical axis")


class BeamFile(Table):
    """A frpbeam beam file."""

    format: Literal[1] = key("Version of the file format", FORMAT)
    name: Text = key("Name of the member", "Beam")
    units: System = key(
        "Units in which results are shown; US also rounds some defaults. Input may mix units freely", "SI"
    )
    code: Text = key("Design code for check and design", "aci-440.11-22")
    project: ProjectTable = Field(default_factory=ProjectTable)
    concrete: ConcreteTable
    materials: dict[str, MaterialTable] = Field(default_factory=dict)
    section: SectionTable
    bars: list[BarsTable] = Field(default_factory=list)
    stirrups: list[StirrupsTable] = Field(default_factory=list)
    side_bars: SideBarsTable | None = None
    flange_bars: FlangeBarsTable | None = None
    transverse_bars: TransverseBarsTable | None = None
    beam: BeamTable | None = None
    loads: list[LoadTable] = Field(default_factory=list)
    vehicles: list[VehicleTable] = Field(default_factory=list)
    forces: list[ForcesTable] = Field(default_factory=list)
    analysis: AnalysisTable = Field(default_factory=AnalysisTable)
    test: TestTable | None = None
    check: CheckTable = Field(default_factory=CheckTable)
    service: ServiceTable = Field(default_factory=ServiceTable)
    design: DesignTable = Field(default_factory=DesignTable)
    reliability: ReliabilityTable = Field(default_factory=ReliabilityTable)
    sweep: SweepTable = Field(default_factory=SweepTable)
