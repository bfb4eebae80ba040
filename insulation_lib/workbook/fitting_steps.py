"""The working for a line's valves, flanges and supports."""

from ..physics.design import Design, total_with_fittings
from ..physics.fittings import bare_lengths, insulated_lengths, support_shares
from .steps import Working, number


def fitting_steps(work: Working, design: Design) -> None:
    """The total twice: with the lowest figures of the sources, and with the highest."""
    if not (line := total_with_fittings(design)):
        return
    work.section = "Fittings and supports"
    work.values["L"] = design.length
    work.add("Straight pipe", "Q_pipe", "{q′} × {L}", line.parts["pipe"][0], "W")
    work.add("The bare pipe, by the same method", "q′_bare", "", design.bare.heat_flow, "W/m")
    for end, word in enumerate(("low", "high")):
        terms = ["{Q_pipe}"]
        for name, watts in list(line.parts.items())[1:]:
            symbol = "Q_" + "".join(part[0] for part in name.split("_"))
            title = f"{part_name(name)}, {word}" + ": count × metres × W/m" * (name != "supports")
            work.add(title, symbol, _formula(design, name, end), watts[end], "W")
            terms.append(f"{{{symbol}}}")
        total = line.heat_rate[end]
        work.add(f"Whole line, {word}", f"Q_{word}", " + ".join(terms), total, "W")


def part_name(name: str) -> str:
    """The words for a key of `LineTotal.parts`."""
    words = {"pipe": "Straight pipe", "valves": "Bare valves", "flanges": "Bare flanges"}
    return words.get(name, name.replace("_", " ").capitalize())


def _formula(design: Design, name: str, end: int) -> str:
    """The count, the equivalent length in metres, and the heat flow of that kind of pipe."""
    assert design.fittings is not None
    if name == "supports":
        return f"{number(support_shares(design.fittings.supports)[end])} × {{Q_pipe}}"
    item, bare = name.removeprefix("insulated_").removesuffix("s"), design.bare
    metres, flow = bare_lengths(item)[end], "{q′_bare}"
    if name.startswith("insulated"):
        covered = insulated_lengths(item, bare.outer_diameter, bare.fluid_temperature)[end]
        if abs(covered * design.result.heat_flow) < abs(metres * bare.heat_flow):
            metres, flow = covered, "{q′}"
    return f"{number(getattr(design.fittings, name))} × {number(metres)} × {flow}"
