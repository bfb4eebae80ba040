"""A design in words. Each sentence is a claim, and is made only where the design supports it."""

import re
from collections.abc import Collection, Iterator, Sequence
from math import ceil, isfinite, isnan

import numpy as np

from ..physics.design import CRITERIA, Check, Design, checks_of, size_name, total_with_fittings
from ..physics.figures import decimals_apart, figure
from ..physics.materials import Material
from ..physics.pipes import Pipe
from ..physics.result import exposed_faces, heat_of, too_cold_to_touch
from ..physics.sizing import LIMITS
from .panel import Verdict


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
    return text if "." in text or "e" in text else f"{text}.0"


def rough_watts(*ends: float) -> str:
    """A heat rate or a range of them, to two digits, since figures for fittings have no more.

    >>> rough_watts(12_040, 19_310), rough_watts(314, 628), rough_watts(5080, 5080)
    ('12 to 19 kW', '310 to 630 W', '5.1 kW')
    """
    scale, unit = (1000, "kW") if max(map(abs, ends)) >= 1000 else (1, "W")
    texts = (np.format_float_positional(end / scale, 2, fractional=False, trim="-") for end in ends)
    return f"{' to '.join(dict.fromkeys(texts))} {unit}".replace("-", "−")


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
    checks = design.checks
    missed = [CRITERIA[name] for name, check in checks.items() if not check.met]
    limits = "limits" if len(missed) > 1 else "limit"
    faults = [f"the design misses the {_listed(missed)} {limits}"] if missed else []
    if design.out_of_service:
        faults.append(_outside(design.out_of_service, "is"))
    state = f"{_heat(design)} and the surface is at {_surface(design)}"
    if faults:
        return f"{state}: {'; '.join(faults)}."
    if not checks:
        return f"{state}. No limit is checked."
    return f"{state}: the design {'meets the limits' if unchecked_layers(design) else 'passes'}."


def _heat(design: Design) -> str:
    heat = heat_of(design.result)
    if isinstance(design.pipe, Pipe):
        amount = f"{figure(abs(heat), _decimals_in(design, 'W/m'))} W/m"
    else:
        amount = f"{figure(abs(heat), 0 if abs(heat) >= 100 else 1)} W"
    return f"The heat {'loss' if heat >= 0 else 'gain'} is {amount}"


def _surface(design: Design) -> str:
    """On a tank, from the coldest face in the air to the hottest."""
    result, decimals = design.result, _decimals_in(design, "°C")
    faces = sorted((face.surface_temperature, n) for n, face in exposed_faces(result).items())
    if len({figure(temperature, decimals) for temperature, _ in faces}) <= 1:
        return f"{figure(result.surface_temperature, decimals)} °C"
    return " to ".join(f"{figure(t, decimals)} °C ({name})" for t, name in (faces[0], faces[-1]))


def _decimals_in(design: Design, unit: str) -> int:
    return max([1, *(_decimals(check) for check in design.checks.values() if check.unit == unit)])


def _need(design: Design) -> Iterator[str]:
    if not design.limits:
        return
    need, layer = design.requirement, f"layer {len(design.layers)}"
    least, size = need.for_limits, need.commercial_for_limits
    if need.obstacle:
        yield f"No thickness of {layer} meets the limits."
        return
    if least == 0:
        yield f"The limits are met without {layer}."
    else:
        reason = "taken together" if limits_interact(design) else f"for {CRITERIA[need.limited_by]}"
        offer = (
            "no available size meets them"
            if isnan(size)
            else f"the next size is {_size(design, size)}"
        )
        mm = needed_mm(design, least, design.limits)
        yield f"The limits need {mm} mm of {layer}, {reason} ({offer})."
    if unfit := design.with_outer(least if isnan(size) else size).out_of_service:
        again = unfit == design.out_of_service
        yield f"But then {_outside(unfit, 'would still be' if again else 'would be')}."
    if design.layers[-1].thickness > least and not all(c.met for c in design.checks.values()):
        yield "Here a thicker layer is not always better: the fitted one misses a limit."


def _size(design: Design, thickness: float) -> str:
    name = size_name(design, thickness)
    if design.sizes == "ASTM C585" and name:
        return f"{name}, which is {figure(1000 * thickness)} mm thick"
    return f"{size_mm(thickness)} mm"


def _whole_line(design: Design) -> Iterator[str]:
    if not (line := total_with_fittings(design)):
        return
    low, high = sorted(line.heat_rate, key=abs)
    if low * high < 0:  # in the sun, the pipe may gain heat while its bare valves lose it
        gain, loss = rough_watts(-min(low, high)), rough_watts(max(low, high))
        amount = f"gains up to {gain} or loses up to {loss}"
    else:
        amount = f"{'gains' if high < 0 else 'loses'} {rough_watts(abs(low), abs(high))}"
    yield f"With its fittings, the line of {design.length:.10g} m {amount}."


def _cheapest(design: Design) -> Iterator[str]:
    if not (design.economic and design.prices):
        return
    thickness, layer = design.economic.thickness, f"layer {len(design.layers)}"
    there = design.with_outer(thickness)
    if thickness == 0:
        where = f"without {layer}"
    elif design.prices.listed:
        where = f"at {size_mm(thickness)} mm, of the listed sizes"
    else:
        where = f"at {figure(1000 * thickness)} mm"
    faults = [] if all(c.met for c in there.checks.values()) else ["a limit would be missed"]
    if there.out_of_service and there.out_of_service != design.out_of_service:
        faults.append(_outside(there.out_of_service, "would be"))
    but = f", but {' and '.join(faults)}" if faults else ""
    yield f"The life-cycle cost is least {where}{but}."


def _notes(design: Design) -> tuple[str, ...]:
    need = design.requirement
    notes = [_without_code(note) for note in (need.obstacle, *design.result.notes, *need.notes)]
    if "max_surface_temperature" in design.limits:
        notes += too_cold_to_touch(design.result)
    notes += _about_fittings(design)
    given = [name for name in LIMITS if getattr(design, name) is not None]
    if unused := [CRITERIA[name] for name in given if name not in design.limits]:
        limits = "limits do" if len(unused) > 1 else "limit does"
        notes.append(f"The {_listed(unused)} {limits} not apply, because the pipe is buried.")
    if unchecked := unchecked_layers(design):
        notes.append(
            f"No service limit is known for the temperatures in {_listed(unchecked)}. "
            "Check them with the supplier."
        )
    return tuple(dict.fromkeys(filter(None, notes)))


def _without_code(note: str) -> str:
    """The library's notes name Python arguments, which the reader of a report does not have."""
    note = re.sub(rf"^({'|'.join(LIMITS)}) = \S+", lambda m: f"The {CRITERIA[m[1]]} limit", note)
    return re.sub(r" If [\d.e-]+ is the [^=]+, give bare_emissivity=\S+$", "", note)


def _about_fittings(design: Design) -> Iterator[str]:
    """The sources' own limits, and a limit on the surface that a bare fitting would miss."""
    if not design.total:
        return
    yield from design.total.notes
    if design.total.parts.keys() & {"valves", "flanges"}:
        for name, check in checks_of(design.bare, design.limits).items():
            if check.unit == "°C" and not check.met:
                yield (
                    f"The bare fittings, at about {figure(check.value, 0)} °C, miss the "
                    f"{CRITERIA[name]} limit. The verdict is for the straight pipe."
                )


def _decimals(check: Check) -> int:
    if not isfinite(check.limit):
        return 1
    as_given = next((n for n in (1, 2, 3) if round(check.limit, n) == check.limit), 1)
    return as_given if check.met else decimals_apart(check.value, check.limit, as_given)


def _outside(names: Sequence[str], verb: str) -> str:
    parts = _listed(["the wall" if name == "wall" else name for name in names])
    if len(names) == 1:
        return f"{parts} {verb} outside its service range"
    return f"{parts} {'are' if verb == 'is' else verb} outside their service ranges"


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
