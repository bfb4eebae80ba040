"""A design in words. Each sentence is a claim, and is made only where the design supports it."""

import re
from collections.abc import Collection, Iterator, Sequence
from math import ceil, isfinite, isnan

import numpy as np

from ..language import decimal_sign, phrase, tr
from ..physics.design import CRITERIA, Check, Design, checks_of, size_name, total_with_fittings
from ..physics.materials import Material
from ..physics.pipes import Pipe
from ..physics.printing import decimals_apart, figure
from ..physics.result import exposed_faces, heat_of, too_cold_to_touch
from ..physics.sizing import LIMITS
from .panel import Verdict

# Each is for one wall or layer, and for several.
_IS_OUTSIDE = (
    phrase("{names} is outside its service range"),
    phrase("{names} are outside their service ranges"),
)
_WOULD_BE_OUTSIDE = (
    phrase("{names} would be outside its service range"),
    phrase("{names} would be outside their service ranges"),
)
_STILL_OUTSIDE = (
    phrase("{names} would still be outside its service range"),
    phrase("{names} would still be outside their service ranges"),
)


def verdict_of(design: Design) -> Verdict:
    """Whether the design passes, what its limits need, and what would be cheapest."""
    sentences = [_state(design), *_need(design), *_cheapest(design), *_whole_line(design)]
    judged = design.limits or design.out_of_service
    return Verdict(" ".join(sentences), design.passes if judged else None, _notes(design))


def compared(check: Check) -> tuple[str, str]:
    """A check's value and limit, with enough decimals to show a miss."""
    decimals = _decimals(check)
    return figure(check.value, decimals), figure(check.limit, decimals)


def needed_mm(design: Design, thickness: float, limits: Collection[str]) -> str:
    """A least thickness, rounded up so that it meets `limits`, but at most the fitted one."""

    def meets(trial: Design) -> bool:
        return all(check.met for name, check in trial.checks.items() if name in limits)

    fitted = design.layers[-1].thickness
    # Two limits, or the sun, can leave a window that is narrower than 0.1 mm.
    for decimals in range(1, 7):
        rounded = ceil(thickness * 1000 * 10**decimals) / 10**decimals
        if 1000 * fitted < rounded and meets(design):
            return size_mm(fitted)
        if meets(design.with_outer(rounded / 1000)):
            break
    return figure(rounded, decimals)


def size_mm(thickness: float) -> str:
    """A thickness that is fitted or sold, as exactly as the report's inputs give it."""
    text = f"{1000 * thickness:.5g}"
    return decimal_sign(text if "." in text or "e" in text else f"{text}.0")


def rough_watts(*ends: float) -> str:
    """A heat rate or a range of them, to two digits, since figures for fittings have no more.

    >>> rough_watts(12_040, 19_310), rough_watts(314, 628), rough_watts(5080, 5080)
    ('12 to 19 kW', '310 to 630 W', '5.1 kW')
    """
    scale, unit = (1000, "kW") if max(map(abs, ends)) >= 1000 else (1, "W")
    texts = (np.format_float_positional(end / scale, 2, fractional=False, trim="-") for end in ends)
    return f"{_span(*dict.fromkeys(map(decimal_sign, texts)))} {unit}".replace("-", "−")


def criterion(name: str) -> str:
    """The word for a limit, from the name of its argument."""
    return tr(CRITERIA[name])


def the_shell(name: str) -> str:
    """The wall or a layer, with the article that it needs inside a sentence."""
    return tr("the wall") if name == "wall" else tr("layer {n}", n=name.removeprefix("layer "))


def limits_interact(design: Design) -> bool:
    """Whether the limits need more together than any does alone, as near the critical radius."""
    need = design.requirement
    alone = [need.by_criterion[name] for name in design.limits]
    return bool(alone) and not isnan(sum(alone)) and need.for_limits not in alone


def unchecked_layers(design: Design) -> list[str]:
    """The layers whose service range is not known, or not on the side that matters."""
    each = [face.interface_temperatures for face in design.result.faces.values()]
    coldest, names = np.min(each, axis=0)[-len(design.layers) - 1 :], []
    for i, layer in enumerate(design.layers):
        material, freezing = layer.material, min(coldest[i : i + 2]) < 0
        known = isinstance(material, Material) and None not in (
            material.max_service_temperature,
            material.min_service_temperature if freezing else 0,
        )
        if layer.thickness > 0 and not known:
            names.append(f"layer {i + 1}")
    return names


def _state(design: Design) -> str:
    state, faults = _heat_and_surface(design), []
    if missed := [criterion(name) for name, check in design.checks.items() if not check.met]:
        one = phrase("the design misses the {names} limit")
        several = phrase("the design misses the {names} limits")
        faults.append(_about(missed, one, several))
    if design.out_of_service:
        faults.append(_outside(design.out_of_service, _IS_OUTSIDE))
    if faults:
        return f"{state}: {'; '.join(faults)}."
    if not design.checks:
        return tr("{state}. No limit is checked.", state=state)
    if unchecked_layers(design):
        return tr("{state}: the design meets the limits.", state=state)
    return tr("{state}: the design passes.", state=state)


def _heat_and_surface(design: Design) -> str:
    heat = heat_of(design.result)
    if isinstance(design.pipe, Pipe):
        amount = f"{figure(abs(heat), _decimals_in(design, 'W/m'))} W/m"
    else:
        amount = f"{figure(abs(heat), 0 if abs(heat) >= 100 else 1)} W"
    values = {"heat": amount, "surface": _surface(design)}
    if heat >= 0:
        return tr("The heat loss is {heat} and the surface is at {surface}", **values)
    return tr("The heat gain is {heat} and the surface is at {surface}", **values)


def _surface(design: Design) -> str:
    """On a tank, from the coldest face in the air to the hottest."""
    result, decimals = design.result, _decimals_in(design, "°C")
    faces = sorted((face.surface_temperature, n) for n, face in exposed_faces(result).items())
    if len({figure(temperature, decimals) for temperature, _ in faces}) <= 1:
        return f"{figure(result.surface_temperature, decimals)} °C"
    return _span(*(f"{figure(t, decimals)} °C ({tr(name)})" for t, name in (faces[0], faces[-1])))


def _decimals_in(design: Design, unit: str) -> int:
    return max([1, *(_decimals(check) for check in design.checks.values() if check.unit == unit)])


def _need(design: Design) -> Iterator[str]:
    if not design.limits:
        return
    need, n = design.requirement, len(design.layers)
    least, size = need.for_limits, need.commercial_for_limits
    if need.obstacle:
        yield tr("No thickness of layer {n} meets the limits.", n=n)
        return
    yield _least(design) if least else tr("The limits are met without layer {n}.", n=n)
    if unfit := design.with_outer(least if isnan(size) else size).out_of_service:
        wording = _STILL_OUTSIDE if unfit == design.out_of_service else _WOULD_BE_OUTSIDE
        yield tr("But then {fault}.", fault=_outside(unfit, wording))
    if design.layers[-1].thickness > least and not all(c.met for c in design.checks.values()):
        yield tr("Here a thicker layer is not always better: the fitted one misses a limit.")


def _least(design: Design) -> str:
    need = design.requirement
    size, mm = need.commercial_for_limits, needed_mm(design, need.for_limits, design.limits)
    offer = (
        tr("no available size meets them")
        if isnan(size)
        else tr("the next size is {size}", size=_size(design, size))
    )
    values = {"mm": mm, "n": len(design.layers), "offer": offer}
    if limits_interact(design):
        return tr("The limits need {mm} mm of layer {n}, taken together ({offer}).", **values)
    values["criterion"] = criterion(need.limited_by)
    return tr("The limits need {mm} mm of layer {n}, for {criterion} ({offer}).", **values)


def _size(design: Design, thickness: float) -> str:
    name = size_name(design, thickness)
    if design.sizes == "ASTM C585" and name:
        real = figure(1000 * thickness)
        return tr("{size}, which is {mm} mm thick", size=decimal_sign(name), mm=real)
    return f"{size_mm(thickness)} mm"


def _whole_line(design: Design) -> Iterator[str]:
    if not (line := total_with_fittings(design)):
        return
    low, high = sorted(line.heat_rate, key=abs)
    values = {"length": design.length, "heat": rough_watts(abs(low), abs(high))}
    if low * high < 0:  # in the sun, the pipe may gain heat while its bare valves lose it
        yield tr(
            "With its fittings, the line of {length:.10g} m gains up to {gain} or loses up to "
            "{loss}.",
            length=design.length,
            gain=rough_watts(-min(low, high)),
            loss=rough_watts(max(low, high)),
        )
    elif high < 0:
        yield tr("With its fittings, the line of {length:.10g} m gains {heat}.", **values)
    else:
        yield tr("With its fittings, the line of {length:.10g} m loses {heat}.", **values)


def _cheapest(design: Design) -> Iterator[str]:
    if not (design.economic and design.prices):
        return
    thickness = design.economic.thickness
    there = design.with_outer(thickness)
    if thickness == 0:
        least = tr("The life-cycle cost is least without layer {n}", n=len(design.layers))
    elif design.prices.listed:
        mm = size_mm(thickness)
        least = tr("The life-cycle cost is least at {mm} mm, of the listed sizes", mm=mm)
    else:
        least = tr("The life-cycle cost is least at {mm} mm", mm=figure(1000 * thickness))
    faults = [] if all(c.met for c in there.checks.values()) else [tr("a limit would be missed")]
    if there.out_of_service and there.out_of_service != design.out_of_service:
        faults.append(_outside(there.out_of_service, _WOULD_BE_OUTSIDE))
    yield (
        tr("{claim}, but {faults}.", claim=least, faults=listed(faults)) if faults else f"{least}."
    )


def _notes(design: Design) -> tuple[str, ...]:
    need = design.requirement
    notes = [_without_code(note) for note in (need.obstacle, *design.result.notes, *need.notes)]
    if "max_surface_temperature" in design.limits:
        notes += too_cold_to_touch(design.result)
    notes += _about_fittings(design)
    given = [name for name in LIMITS if getattr(design, name) is not None]
    if unused := [criterion(name) for name in given if name not in design.limits]:
        one = phrase("The {names} limit does not apply, because the pipe is buried.")
        several = phrase("The {names} limits do not apply, because the pipe is buried.")
        notes.append(_about(unused, one, several))
    if unchecked := unchecked_layers(design):
        wording = phrase(
            "No service limit is known for the temperatures in {layers}. "
            "Check them with the supplier."
        )
        notes.append(tr(wording, layers=listed([the_shell(name) for name in unchecked])))
    return tuple(dict.fromkeys(filter(None, notes)))


def _without_code(note: str) -> str:
    """The library's notes name Python arguments, which the reader of a report does not have."""
    note = re.sub(
        rf"^({'|'.join(LIMITS)}) = \S+",
        lambda match: tr("The {criterion} limit", criterion=criterion(match[1])),
        note,
    )
    return re.sub(r"(?<=\.) (?:(?!\. ).)*bare_emissivity=\S+$", "", note)  # the last sentence


def _about_fittings(design: Design) -> Iterator[str]:
    """The sources' own limits, and a limit on the surface that a bare fitting would miss."""
    if not design.total:
        return
    yield from design.total.notes
    if design.total.parts.keys() & {"valves", "flanges"}:
        for name, check in checks_of(design.bare, design.limits).items():
            if check.unit == "°C" and not check.met:
                yield tr(
                    "The bare fittings, at about {temperature} °C, miss the {criterion} limit. "
                    "The verdict is for the straight pipe.",
                    temperature=figure(check.value, 0),
                    criterion=criterion(name),
                )


def _decimals(check: Check) -> int:
    if not isfinite(check.limit):
        return 1
    as_given = next((n for n in (1, 2, 3) if round(check.limit, n) == check.limit), 1)
    return as_given if check.met else decimals_apart(check.value, check.limit, as_given)


def _outside(shells: Sequence[str], wordings: tuple[str, str]) -> str:
    return _about([the_shell(name) for name in shells], *wordings)


def _about(names: Sequence[str], one: str, several: str) -> str:
    return tr(several if len(names) > 1 else one, names=listed(names))


def listed(words: Sequence[str]) -> str:
    *others, last = words
    return tr("{others} and {last}", others=", ".join(others), last=last) if others else last


def _span(low: str, high: str = "") -> str:
    return tr("{low} to {high}", low=low, high=high) if high else low
