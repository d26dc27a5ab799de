"""A drawing as DXF: every view at full size in model space, and each sheet as a layout of viewports."""

import io
import re

import ezdxf
from ezdxf import units
from ezdxf.document import Drawing as Document
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Layout

from frpbeam.model.unit_names import INCH
from frpbeam.report.drafting.long_view import ELEVATION
from frpbeam.report.drafting.primitives import (
    DIMENSIONS,
    LAYERS,
    MARKS,
    TEXT,
    TEXT_GAP,
    Circle,
    Dimension,
    Item,
    Label,
    Leader,
    Line,
    Point,
)
from frpbeam.report.drafting.sheets import Drawing, Sheet

_FONT, _VIEWPORTS = "FRPBEAM", "VIEWPORTS"
_DIMENSION_STYLE = {  # DXF's own variables; sizes are in mm on paper
    "dimtxsty": _FONT,
    "dimtxt": TEXT,  # the height of the text
    "dimgap": TEXT_GAP,  # from the line to the text
    "dimexo": 0.5,  # from the measured point to its extension line
    "dimexe": 0.8,  # how far an extension line runs past the dimension line
    "dimasz": 1.5,  # the size of an arrowhead
    "dimdle": 0,  # the dimension line stops at its ticks
    "dimtofl": 1,  # and is drawn even when the text stands outside it
    "dimdec": 0,  # whole millimetres
    "dimlfac": 1,  # lengths are measured at full size
    "dimtad": 1,  # the text stands above the line
    "dimtih": 0,  # and parallel to it, both inside
    "dimtoh": 0,  # and outside the extension lines
    "dimtmove": 2,  # text that is moved gets no leader
    "dimlwd": 13,  # the weights of the dimension and extension lines, in hundredths of a mm
    "dimlwe": 13,
}
_FEET_AND_INCHES = {"dimlunit": 4, "dimdec": 3, "dimzin": 3, "dimfrac": 2}  # to an eighth, as 7'-0 1/2"


def escaped(text: str) -> str:
    """Return text as the content of an MTEXT entity, so that CAD shows it just as it was typed.

    An empty group is put inside anything that CAD would read as a code, such as %%c or \\U+00D8.
    """
    text = re.sub(r"[\\{}]", lambda found: f"\\{found[0]}", text)
    return re.sub(r"(?i)(%(?=[%<])|\\(?=[UM]\+))", r"\1{}", text).replace("^", "^ ")


def dxf_bytes(drawing: Drawing) -> bytes:
    """Return the contents of a DXF file of the drawing, in millimetres or, for US units, in inches."""
    document, unit = _blank(drawing.is_us), _drawing_unit(drawing.is_us)
    origins = _model_origins(drawing, unit)
    for view in drawing.views:
        pen = _Pen(document.modelspace(), view.scale / unit, origins[id(view)], drawing.is_us)
        for item in view.items:
            pen.draw(item)
    _open_on_everything(document, drawing, origins, unit)
    for number, sheet in enumerate(drawing.sheets(), 1):
        _add_sheet(document, f"Sheet {number}", sheet, origins, drawing.is_us)
    document.layouts.delete("Layout1")
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


def _drawing_unit(is_us: bool) -> float:
    """Return the length of the file's unit, in mm."""
    return INCH if is_us else 1.0


def _blank(is_us: bool) -> Document:
    """Return an empty document with the units, the font, the line types and the layers of a drawing."""
    document = new("R2010", units=units.IN if is_us else units.MM)
    document.header["$MEASUREMENT"] = int(not is_us)
    document.header["$LUNITS"] = 4 if is_us else 2  # feet and inches, or decimals
    document.header["$PSLTSCALE"] = 0  # each line is scaled for its own view
    document.header["$LWDISPLAY"] = 1
    document.styles.add(_FONT, font="arial.ttf")
    for name, pen in LAYERS.items():
        linetype = "Continuous"
        if pen.dashes:
            linetype = name
            # DXF writes a gap as a negative length.
            pattern = [dash * (-1) ** number for number, dash in enumerate(pen.dashes)]
            document.linetypes.add(name, [sum(pen.dashes), *pattern])
        document.layers.add(name, color=pen.cad_colour, linetype=linetype, lineweight=round(pen.weight * 100))
    document.layers.add(_VIEWPORTS, plot=False)
    return document


def _model_origins(drawing: Drawing, unit: float) -> dict[int, Point]:
    """Return the origin of each view in model space, by the view's `id`, in the same rows as on paper.

    The first elevation has its soffit and the start of its first span on the axes.
    """
    found, top = {}, 0.0
    for row in drawing.rows:
        x, bottom = 0.0, top - max(view.box.height * view.scale for view in row) / unit
        for view in row:
            size = view.scale / unit
            found[id(view)] = x - view.box.left * size, bottom - view.box.bottom * size
            x += (view.box.width + 10) * size
        top = bottom - 8 * max(view.scale for view in drawing.views) / unit
    dx, dy = next(found[id(view)] for view in drawing.views if view.kind == ELEVATION)
    return {key: (x - dx, y - dy) for key, (x, y) in found.items()}


def _open_on_everything(document: Document, drawing: Drawing, origins: dict[int, Point], unit: float) -> None:
    """Set the extents and the first window of model space, so that CAD opens with every view in sight."""
    xs, ys = [], []
    for view in drawing.views:
        origin_x, origin_y = origins[id(view)]
        for x, y in view.box.corners:
            xs.append(origin_x + x * view.scale / unit)
            ys.append(origin_y + y * view.scale / unit)
    document.modelspace().reset_extents((min(xs), min(ys), 0), (max(xs), max(ys), 0))
    centre = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    document.set_modelspace_vport(1.05 * max(max(ys) - min(ys), (max(xs) - min(xs)) / 1.5), centre)


def _add_sheet(document: Document, name: str, sheet: Sheet, origins: dict[int, Point], is_us: bool) -> None:
    """Add a paper layout for one sheet, with its frame and a viewport on to each of its views."""
    layout, unit = document.layouts.new(name), _drawing_unit(is_us)
    size = sheet.size[0] / unit, sheet.size[1] / unit
    layout.page_setup(size, margins=(0, 0, 0, 0), units="inch" if is_us else "mm")
    pen = _Pen(layout, 1 / unit, (0.0, 0.0), is_us)
    for item in sheet.frame:
        pen.draw(item)
    for number, (view, (x, y)) in enumerate(sheet.views, 2):
        box, (model_x, model_y), size_in_model = view.box, origins[id(view)], view.scale / unit
        across, up = (box.left + box.right) / 2, (box.bottom + box.top) / 2
        layout.add_viewport(
            center=((x + across) / unit, (y + up) / unit),
            size=(box.width / unit, box.height / unit),
            view_center_point=(model_x + across * size_in_model, model_y + up * size_in_model),
            view_height=box.height * size_in_model,
            status=number,
            dxfattribs={"layer": _VIEWPORTS},
        )


class _Pen:
    """Draws the items of one view into a DXF layout. `size` is the drawing units in a mm of paper."""

    def __init__(self, layout: Layout, size: float, origin: Point, is_us: bool) -> None:
        self.layout, self.size, self.origin, self.is_us = layout, size, origin, is_us

    def at(self, point: Point) -> Point:
        """Return a point that is given in mm on paper as DXF coordinates, scaled and moved to its view."""
        return (
            round(self.origin[0] + point[0] * self.size, 6),
            round(self.origin[1] + point[1] * self.size, 6),
        )

    def draw(self, item: Item) -> None:
        """Add one line, circle, label, leader or dimension to the DXF file, as an entity of that kind."""
        if isinstance(item, Line):
            settings = {"layer": item.layer, "const_width": item.thickness * self.size, "ltscale": self.size}
            self.layout.add_lwpolyline(map(self.at, item.points), close=item.is_closed, dxfattribs=settings)
        elif isinstance(item, Circle):
            self._circle(item)
        elif isinstance(item, Label):
            self._label(item)
        elif isinstance(item, Leader):
            settings = {"layer": MARKS, "has_hookline": 0}
            self.layout.add_leader(
                list(map(self.at, item.points)), self._style("LEADER"), dxfattribs=settings
            )
        else:
            self._dimension(item)

    def _circle(self, circle: Circle) -> None:
        """Add a circle that CAD can snap to. A filled circle also gets a thick ring with no hole."""
        (x, y), radius = self.at(circle.centre), circle.radius * self.size
        self.layout.add_circle((x, y), radius, dxfattribs={"layer": circle.layer, "lineweight": 13})
        if circle.is_filled:
            ring, settings = [(x - radius / 2, y, 1), (x + radius / 2, y, 1)], {"layer": circle.layer}
            self.layout.add_lwpolyline(
                ring, "xyb", close=True, dxfattribs={**settings, "const_width": radius}
            )

    def _label(self, label: Label) -> None:
        settings = {
            "layer": label.layer,
            "style": _FONT,
            "insert": self.at(label.at),
            "char_height": label.height * self.size,
            "attachment_point": ezdxf.const.MTEXT_MIDDLE_LEFT + round(2 * label.align),
            "rotation": 90 * label.is_upright,
        }
        self.layout.add_mtext(escaped(label.text), dxfattribs=settings)

    def _dimension(self, dimension: Dimension) -> None:
        drawn = self.layout.add_linear_dim(
            base=self.at(dimension.feet[0]),
            p1=self.at(dimension.start),
            p2=self.at(dimension.end),
            angle=90 * dimension.label.is_upright,
            text=dimension.label.text,
            dimstyle=self._style("DIMENSION"),
            dxfattribs={"layer": DIMENSIONS},
        )
        drawn.set_location(self.at(dimension.label.at))
        drawn.render()
        # ezdxf cannot write feet and inches, so it drew our text; CAD measures again after any edit.
        drawn.dimension.dxf.text = f"<>{dimension.suffix}"

    def _style(self, kind: str) -> str:
        """Return the name of the "DIMENSION" or "LEADER" style for this scale, adding it if it is new."""
        name = f"{kind}-{self.size * _drawing_unit(self.is_us):.0f}"
        styles = self.layout.doc.dimstyles
        if name in styles:
            return name
        settings = {**_DIMENSION_STYLE, "dimscale": self.size}
        if self.is_us:
            settings |= _FEET_AND_INCHES
        if kind == "DIMENSION":
            settings["dimtsz"] = 0.6  # slanting ticks in place of arrows
        styles.new(name, dxfattribs=settings)
        return name
