"""The working for a line's valves, flanges and supports."""

from ..language import phrase, tr
from ..physics.design import Design, total_with_fittings
from ..physics.fittings import bare_lengths, insulated_lengths, support_shares
from .steps import Working, number

_PARTS = {
    "pipe": phrase("Straight pipe"),
    "valves": phrase("Bare valves"),
    "flanges": phrase("Bare flanges"),
    "insulated_valves": phrase("Insulated valves"),
    "insulated_flanges": phrase("Insulated flanges"),
    "supports": phrase("Supports"),
}


def fitting_steps(work: Working, design: Design) -> None:
    """The total twice: with the lowest figures of the sources, and with the highest."""
    if not (line := total_with_fittings(design)):
        return
    work.section = tr("Fittings and supports")
    work.values["L"] = design.length
    work.add(tr("Straight pipe"), "Q_pipe", "{q′} × {L}", line.parts["pipe"][0], "W")
    work.add(tr("The bare pipe, by the same method"), "q′_bare", "", design.bare.heat_flow, "W/m")
    ends = {"Q_low": phrase("{part}, low"), "Q_high": phrase("{part}, high")}
    for end, (total_symbol, wording) in enumerate(ends.items()):
        terms = ["{Q_pipe}"]
        for name, watts in list(line.parts.items())[1:]:
            symbol = "Q_" + "".join(part[0] for part in name.split("_"))
            title = tr(wording, part=part_name(name))
            if name != "supports":
                title = tr("{part}: count × metres × W/m", part=title)
            work.add(title, symbol, _formula(design, name, end), watts[end], "W")
            terms.append(f"{{{symbol}}}")
        total = line.heat_rate[end]
        work.add(tr(wording, part=tr("Whole line")), total_symbol, " + ".join(terms), total, "W")


def part_name(name: str) -> str:
    """The words for a key of `LineTotal.parts`."""
    return tr(_PARTS[name])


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
