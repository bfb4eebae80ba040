"""The designer's controls and drawings, shared by its notebook and by the report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..language import decimal_sign, phrase, tr
from ..physics.catalogue import insulations, jackets
from ..physics.chances import Chances
from ..physics.design import Design, Requirement
from ..physics.inputs import InputError
from ..physics.materials import Material
from ..physics.notes import BEYOND_DATA
from ..physics.pipes import Layer, Pipe
from ..physics.printing import decimals_apart, figure
from ..physics.result import doubts_of, heat_of
from ..physics.shapes import Body, Flat, Sphere, Tank
from ..physics.surroundings import Air, Soil
from .controls import Choice, Slider
from .panel import Verdict
from .plots import COLOURS, colour_of, threshold
from .sections import abscissa, cross_section, profile
from .verdicts import criterion, limits_interact, unchecked_layers, verdict_of

# Options are passed in English. The panel translates them where it shows them.
_BY_DIAMETER = phrase("by its diameter")
_FLATS = {phrase("wall"): "side", phrase("roof"): "up", phrase("underside"): "down"}
_TANKS = [phrase("tank on legs"), phrase("tank on the ground")]
_IN_AIR = [phrase("indoors"), phrase("in the wind"), phrase("in the sun")]
_ACCEPTED_CHANCE = 5  # %
_SIZES = "1/2, 3/4, 1, 1 1/4, 1 1/2, 2, 2 1/2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24"


def designer_controls(
    own: Sequence[Material] = (), *, shapes: bool = False
) -> list[Slider | Choice]:
    """Every control of the designer. `own` materials join the catalogue's in the menus.

    With `shapes`, a first menu offers flat surfaces, a sphere and tanks besides the pipe.

    >>> [control.name for control in designer_controls()][:3]
    ['size', 'schedule', 'diameter']
    """
    materials = {material.name: material for material in (*insulations(), *own)}
    sizes = {f"{size} in": size for size in _SIZES.split(", ")}
    in_air, buried = {"place": _IN_AIR}, {"place": ["buried"]}
    sunny = {"place": ["in the sun"]}
    pipe = {"shape": ["pipe"]} if shapes else {}
    nominal, measured = pipe | {"size": list(sizes)}, pipe | {"size": [_BY_DIAMETER]}
    runs = {"horizontal": None, "vertical, 3 m": 3, "vertical, 10 m": 10}
    controls: list[Slider | Choice] = [
        *(_shape_controls() if shapes else []),
        Choice("size", tr("Pipe"), {**sizes, _BY_DIAMETER: None}, "4 in", pipe or None),
        Choice("schedule", tr("Schedule"), ["STD", "10", "40", "80", "160"], when=nominal),
        Slider("diameter", tr("Outer diameter"), "mm", 110, 6, 1000, when=measured),
        Choice("height", tr("Run"), runs, when=pipe | in_air),
        Slider("fluid", tr("Fluid"), "°C", 180, -200, 900, step=5),
        Choice("place", tr("Place"), [*_IN_AIR, phrase("buried")]),
        Slider("ambient", tr("Air or ground"), "°C", 25, -30, 50),
        Slider("humidity", tr("Relative humidity"), "%", 70, 5, 100, when=in_air),
        Slider("wind", tr("Wind"), "m/s", 2, 0, 15, 0.5, when={"place": _IN_AIR[1:]}),
        Slider("sun", tr("Sunlight"), "W/m²", 900, 0, 1100, 50, when=sunny),
        Slider("absorptance", tr("Sunlight absorbed"), "%", 40, 10, 100, 5, when=sunny),
        Slider("depth", tr("Depth to the centre"), "m", 1, 0.3, 3, 0.1, when=buried),
        Slider("soil", tr("Soil conductivity"), "W/(m·K)", 1.2, 0.3, 3, 0.1, when=buried),
        Choice(
            "jacket",
            tr("Jacket"),
            {f"{n} ({e:g})": e for n, e in jackets().items()},
            "aluminium sheet (0.1)",
            in_air,
        ),
        Choice("material1", tr("Layer 1, innermost"), materials, "rock wool"),
        Slider("thickness1", tr("Layer {n}", n=1), "mm", 50, 0, 300),
    ]
    for n in (2, 3):
        shown = {f"material{m}": list(materials) for m in range(2, n + 1)}
        before = {name: texts for name, texts in shown.items() if name != f"material{n}"}
        controls += [
            Choice(
                f"material{n}",
                tr("Layer {n}", n=n),
                {phrase("none"): None, **materials},
                when=before,
            ),
            Slider(f"thickness{n}", tr("Layer {n}", n=n), "mm", 25, 0, 300, when=shown),
        ]
    return controls


def _shape_controls() -> list[Slider | Choice]:
    def metres(name: str, label: str, start: float, *shapes: str) -> Slider:
        return Slider(name, label, "m", start, 0.5, 30, 0.5, when={"shape": shapes})

    return [
        Choice("shape", tr("Shape"), ["pipe", *_FLATS, "sphere", *_TANKS]),
        metres("across", tr("Diameter"), 3, "sphere", *_TANKS),
        metres("tall", tr("Height"), 4, "wall", *_TANKS),
        metres("long", tr("Length"), 3, "roof", "underside"),
        metres("wide", tr("Width"), 3, *_FLATS),
        Slider(
            "ground", tr("Ground conductivity"), "W/(m·K)", 1.2, 0.3, 3, 0.1, {"shape": _TANKS[1:]}
        ),
    ]


def shape_of(values: Mapping[str, Any]) -> Body:
    """The Pipe, Flat, Sphere or Tank that the designer's controls describe.

    >>> shape_of({"shape": "roof", "place": "indoors", "long": 4, "wide": 3}).facing
    'up'
    """
    shape, buried = values.get("shape", "pipe"), values["place"] == "buried"
    if shape == "pipe":
        height = None if buried else values["height"]
        if values["size"]:
            return Pipe.nominal(values["size"], values["schedule"], vertical_height=height)
        return Pipe(values["diameter"] / 1000, vertical_height=height)
    if buried:
        raise InputError(tr("Only a pipe can be buried. Choose another place."))
    if shape in _FLATS:
        return Flat(_FLATS[shape], values["tall" if shape == "wall" else "long"], values["wide"])
    if shape == "sphere":
        return Sphere(values["across"])
    ground = values["ground"] if shape == _TANKS[1] else None
    return Tank(values["across"], values["tall"], ground_conductivity=ground)


def layers_of(values: Mapping[str, Any]) -> list[Layer]:
    """The layers that the designer's controls describe.

    >>> len(layers_of({"material1": 0.04, "thickness1": 50, "material2": None}))
    1
    """
    layers = []
    for n in (1, 2, 3):
        if values.get(f"material{n}") is None:
            break
        layers.append(Layer(values[f"thickness{n}"] / 1000, values[f"material{n}"]))
    return layers


def surroundings_of(values: Mapping[str, Any]) -> Air | Soil:
    """The air or soil that the designer's controls describe.

    >>> surroundings_of({"place": "indoors", "ambient": 25, "humidity": 70}).relative_humidity
    0.7
    """
    place = values["place"]
    if place == "buried":
        return Soil(values["ambient"], values["soil"], values["depth"])
    wind, sun = 0 if place == "indoors" else values["wind"], values["sun"] if "sun" in place else 0
    return Air(values["ambient"], wind, values["humidity"] / 100, solar_irradiance=sun)


def draw_design(axes: Sequence[Axes], design: Design) -> Verdict:
    """On three axes: the cross-section, the profile, and what each criterion needs.

    The verdict's `ok` is None where no limit applies and no material is outside its service range.

    >>> import insulation_lib as ins
    >>> from matplotlib.figure import Figure
    >>> job = ins.Design(ins.Pipe(0.1), [ins.Layer(0.01, 0.04)], 300, ins.Air(20),
    ...                  outer_coefficient=10, max_surface_temperature=60)
    >>> draw_design(Figure().subplots(1, 3), job).ok
    False
    """
    draw_temperatures(axes, design)
    _draw_needs(axes[2], design)
    return verdict_of(design)


def draw_temperatures(axes: Sequence[Axes], design: Design) -> None:
    result, body = design.result, design.pipe
    cross_section(axes[0], result, 0.1 + (body.outer_diameter / 2 if isinstance(body, Pipe) else 0))
    face = next(iter(result.faces.values()))  # they all have the same layers
    radii = abscissa(face, face.positions[-len(design.layers) - 1 :])
    for layer, inner, outer in zip(design.layers, radii, radii[1:], strict=False):
        name = material_name(layer)
        axes[1].axvspan(
            inner, outer, color=colour_of(name), alpha=0.3, lw=0, label=name.replace("$", r"\$")
        )
    profile(axes[1], result, color=COLOURS.ink)
    ends = (result.ambient_temperature, result.fluid_temperature)
    axes[1].update_datalim([(radii[0] + 100, t + room) for t in ends for room in (-1, 1)])
    if result.dew_point is not None and np.isfinite(result.dew_point):
        threshold(axes[1], result.dew_point, tr("dew point"), COLOURS.sky)


def _draw_needs(ax: Axes, design: Design) -> None:
    need = design.requirement
    rows = {criterion(name): need.by_criterion[name] for name in design.limits}
    governing = criterion(need.limited_by)
    if limits_interact(design):
        governing = tr("all limits")
        rows[governing] = need.for_limits
    colours = [COLOURS.blue if name == governing else "#BBBBBB" for name in rows]
    ax.hlines(range(len(rows)), 0, np.nan_to_num(1000 * np.array([*rows.values()])), colours, lw=20)
    if design.economic:  # a point and not a bar, because a thicker layer also costs more
        ax.plot(1000 * design.economic.thickness, len(rows), "D", c=COLOURS.green, clip_on=False)
        rows[tr("least cost")] = design.economic.thickness
    fitted = 1000 * design.layers[-1].thickness
    ax.plot([fitted] * 2, [-1, len(rows) + 1], "--", c=COLOURS.ink, lw=1.5, label=tr("fitted"))
    ax.update_datalim([(0, 0), (100, 0)])
    for row, thickness in enumerate(rows.values()):
        if np.isnan(thickness):
            ax.text(0, row, f" {tr('cannot be met')}", va="center", size=11, color=COLOURS.red)
    if list(rows) != [label.get_text() for label in ax.get_yticklabels()]:  # setting them is slow
        ax.set_yticks(range(len(rows)), list(rows))
    ax.set(xlabel=tr("Layer {n} (mm)", n=len(design.layers)), ylim=(max(len(rows), 1) - 0.5, -0.5))


def material_name(layer: Layer) -> str:
    material = layer.material
    if isinstance(material, Material):
        return tr(material.name)
    return decimal_sign(f"k = {material:g} W/(m·K)")


def rank_materials(design: Design, own: Sequence[Material] = ()) -> pd.DataFrame:
    """Each catalogue material as the outermost layer, sized to the limits, thinnest first.

    Unsuitable materials come last. Prices are not used, because each material has its own. So
    "Needs (mm)" is never the economic thickness. With no limit, it and "Buy (mm)" are NaN, and
    the order is that of the heat flow.

    >>> import insulation_lib as ins
    >>> job = ins.Design(ins.Pipe(0.1), [ins.Layer(0.05, 0.04)], 400, ins.Air(20), emissivity=0.1,
    ...                  max_surface_temperature=60)
    >>> rank_materials(job).index[0]
    'high-temperature aerogel'
    """
    rows = {}
    heat = (
        phrase("At the fitted thickness (W/m)")
        if isinstance(design.pipe, Pipe)
        else phrase("At the fitted thickness (W)")
    )
    for material in (*insulations(), *own):
        fitted = replace(design, prices=None).with_outer(design.layers[-1].thickness, material)
        need = fitted.requirement
        least, size = (need.thickness, need.commercial) if design.limits else (np.nan, np.nan)
        judged = next(t for t in (size, least, design.layers[-1].thickness) if not np.isnan(t))
        remark, unfit = _remark(fitted.with_outer(judged), material, need)
        rows[material.name] = {
            phrase("Needs (mm)"): 1000 * least,
            phrase("Buy (mm)"): 1000 * size,
            heat: abs(heat_of(fitted.result)),
            phrase("Basis"): material.basis,
            phrase("Remark"): remark,
            "unfit": unfit,
        }
    order = ["unfit", "Needs (mm)", heat]
    return pd.DataFrame.from_dict(rows, orient="index").sort_values(order).drop(columns="unfit")


def _remark(sized: Design, material: Material, need: Requirement) -> tuple[str, bool]:
    """The main remark on `material` as the outermost layer, and whether it is unsuitable."""
    layer, result = f"layer {len(sized.layers)}", sized.result
    unchecked = layer in unchecked_layers(sized)
    freezing = any(min(face.interface_temperatures[-2:]) < 0 for face in result.faces.values())
    against = {
        phrase("outside its service range"): layer in sized.out_of_service,
        phrase("cannot meet the limits"): need.obstacle,
        phrase("leaves another material outside its service range"): sized.out_of_service,
        phrase("no low service limit known"): (
            unchecked and freezing and material.min_service_temperature is None
        ),
    }
    doubts = {
        phrase("no size on offer will do"): np.isnan(need.commercial),
        phrase("no high service limit known"): unchecked,
        phrase("k(T) extended"): any(
            doubt.wording == BEYOND_DATA and layer in doubt.subject for doubt in doubts_of(result)
        ),
    }
    remark = next((words for words, holds in (against | doubts).items() if holds), "")
    return remark, remark in against


def draw_chances(axes: Sequence[Axes], design: Design, chances: Chances) -> Verdict:
    """On two axes, for the limit most at risk: the spread of its margin, and what moves it most.

    The verdict is `ok` if each limit is missed in fewer than 5 % of the trials.

    >>> import insulation_lib as ins
    >>> from matplotlib.figure import Figure
    >>> job = ins.Design(ins.Pipe(0.1), [ins.Layer(0.1, 0.04)], 300, ins.Air(20), emissivity=0.9,
    ...                  max_surface_temperature=60)
    >>> draw_chances(Figure().subplots(1, 2), job, ins.chances(job)).ok
    True
    """
    spreads_away = {n: m.mean() / (m.std() + 1e-9) for n, m in chances.margins.items()}
    name = min(spreads_away, key=lambda n: (-chances.failure[n], spreads_away[n]))
    check, margins = design.checks[name], chances.margins[name]
    unit = "K" if check.unit == "°C" else check.unit
    counts, edges = np.histogram(
        margins, 50, np.percentile(margins, [0.1, 99.9]) + np.array([-1e-6, 1e-6])
    )
    heights = np.append(counts, counts[-1]) / counts.max()
    axes[0].fill_between(edges, heights, step="post", color=COLOURS.sky, lw=0)
    below = np.minimum(edges, 0)
    axes[0].fill_between(
        below, heights, step="post", color=COLOURS.red, lw=0, label=tr("misses the limit")
    )
    xlabel = tr("Margin on {criterion} ({unit})", criterion=criterion(name), unit=unit)
    axes[0].set(xlabel=xlabel, yticks=[], ylim=(0, 1.05))

    swings = chances.swings[name]
    change = np.array(list(swings.values())) - (check.margin if np.isfinite(check.margin) else 0)
    for side, colour, label in (
        (0, COLOURS.blue, tr("one standard deviation lower")),
        (1, COLOURS.orange, tr("one standard deviation higher")),
    ):
        axes[1].hlines(list(swings), 0, change[:, side], colour, lw=12, label=label)
    xlabel = tr("Change in the margin ({unit})", unit=unit)
    axes[1].set(xlabel=xlabel, ylim=(len(swings) - 0.5, -0.5))
    most = max(swings, key=lambda n: abs(swings[n][1] - swings[n][0]))
    risks = ", ".join(
        tr("{criterion} {share}", criterion=criterion(n), share=_share(p))
        for n, p in chances.failure.items()
    )
    trials = figure(len(margins), 0)
    text = tr("Of {trials} trials, these shares miss a limit: {risks}.", trials=trials, risks=risks)
    if swings[most][0] != swings[most][1]:
        text += " " + tr(
            "For {criterion}, {input} matters most.", criterion=criterion(name), input=tr(most)
        )
    rule = tr(
        "The mark is ✓ if every share is under {share} %, an illustrative threshold.",
        share=_ACCEPTED_CHANCE,
    )
    return Verdict(text, max(chances.failure.values()) < _ACCEPTED_CHANCE / 100, [rule])


def _share(fraction: float) -> str:
    """A percentage that does not round to nothing, to everything, or to the threshold."""
    if fraction == 0:
        return tr("none")
    decimals = max(decimals_apart(100 * fraction, edge, 0) for edge in (0, _ACCEPTED_CHANCE, 100))
    return f"{figure(100 * fraction, decimals)} %"
