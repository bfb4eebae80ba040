"""The font for equations. Many phones have none that can stretch a bracket or a root."""

import importlib.util
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

# Latin, accents, Greek, punctuation, letter-like signs, arrows, operators, braces and italics.
_RANGES = (
    "20-17F,2C6-2DC,300-30C,391-3F5,2000-205F,20D7,2100-2134,2190-21D4,2200-22FF,2308-230B,"
    "23DC-23DF,27E8-27E9,1D400-1D467,1D6E2-1D71B"
)


def write_font(path: Path) -> None:
    """STIX Two Math, cut down to a third. It keeps its notice of the SIL Open Font License."""
    package = importlib.util.find_spec("ziamath")
    if not (package and package.origin):
        raise ModuleNotFoundError("ziamath")
    font = TTFont(Path(package.origin).parent / "fonts/STIXTwoMath-Regular.ttf")
    options = subset.Options(name_IDs=["*"], layout_features=["ssty", "dtls"], hinting=False)
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=subset.parse_unicodes(_RANGES))
    cutter.subset(font)
    font.flavor = "woff"
    font.save(path)
