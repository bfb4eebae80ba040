"""The quantities in a line list: their names, units and ranges, and the words that head them."""

from collections.abc import Mapping
from typing import NamedTuple

from ..language import phrase
from ..physics.fittings import COUNT, PLACES
from ..physics.inputs import (
    AMBIENT,
    CONDUCTIVITY,
    DIFFERENCE,
    FRACTION,
    LENGTH,
    SPEED,
    TEMPERATURE,
    Kind,
    positive,
)
from ..physics.sizes import SERIES

DEFAULT_EMISSIVITY = 0.9
BTU = "Btu.in/h.ft2.F"


class Quantity(NamedTuple):
    """`units` are the usual ones, with ours first. Text has none.

    Headers come in three ranks, and a column gives way to one of a higher rank. Semicolons
    separate them. In one, `a|b` is either word, `?a` is a word that may be absent, and `()` is a
    unit that must be there. Each word stands for its translations too: see SAME.

    `not_under` are the groups in a header of several rows that make the column something else.
    `choices` are the texts that it may hold, each with its usual spelling.
    """

    name: str
    units: tuple[str, ...] = ()
    kind: Kind | None = None
    plain: str = ""
    sure: str = ""
    last_resort: str = ""
    not_under: str = ""
    example: str = ""
    choices: Mapping[str, str] | None = None


_MM = phrase("Give millimetres, or name another unit in the header.")
_DEGREES = ("°C", "°F", "K")
_K_UNITS = ("W/(m·K)", BTU, "Btu/h.ft.F", "kcal/h.m.C", "mW/m.K")
_NOT_INSULATION, _NOT_PIPE = "pipe wall jacket paint tracing fluid", "insulation jacket tracing"
# Each column that counts fittings, with its argument in Fittings.
COUNTS = {
    "bare_valves": "valves",
    "bare_flanges": "flanges",
    "insulated_valves": "insulated_valves",
    "insulated_flanges": "insulated_flanges",
}
_ALL = (
    Quantity("tag", plain="tag;line tag", last_resort="line;line number;identificação"),
    Quantity(
        "nps",
        ("in", "mm"),
        plain="nps;nominal size;nominal pipe size;pipe size;nominal diameter;bitola",
        last_resort="size|nominal|nps|dn|nb|bitola ?pipe ?line ?nominal ?size ?diameter ?bore",
        not_under=_NOT_PIPE,
        example="4",
    ),
    Quantity(
        "outer_diameter_mm",
        ("mm", "in", "m"),
        Kind("mm", 1, 10_000, _MM),
        plain="outer diameter;OD;pipe OD;pipe outer diameter",
        not_under=_NOT_PIPE,
    ),
    Quantity(
        "fluid_temperature_c",
        _DEGREES,
        TEMPERATURE,
        plain="fluid temperature;operating temperature",
        last_resort="temperature operating|fluid|service|working ?operating ?normal ?line;"
        "operating|fluid|working ?normal ()",
        not_under="design test tracing max min",
        example="180",
    ),
    Quantity(
        "ambient_temperature_c",
        _DEGREES,
        AMBIENT,
        plain="ambient temperature;ambient;air temperature",
        last_resort="ambient temperature air|design",
        example="25",
    ),
    Quantity(
        "material",
        _K_UNITS,
        CONDUCTIVITY,
        plain="material",
        sure="insulation material",
        last_resort="insulation;insulation type;insulation material type",
        not_under=_NOT_INSULATION,
        example="rock wool",
    ),
    Quantity(
        "conductivity",
        _K_UNITS,
        CONDUCTIVITY,
        plain="conductivity",
        sure="insulation conductivity",
        last_resort="conductivity value|factor|material ?insulation",
        not_under=_NOT_INSULATION,
    ),
    Quantity(
        "thickness_mm",
        ("mm", "in", "cm", "m"),
        Kind("mm", 0, 2000, _MM),
        plain="thickness",
        sure="insulation thickness;insulation material thickness;insulation ?material ()",
        not_under=_NOT_INSULATION,
    ),
    Quantity(
        "emissivity",
        ("",),
        FRACTION,
        plain="emissivity;jacket emissivity;surface emissivity",
        last_resort="jacket ?insulation ?material ?type;proteção mecânica",
        not_under="pipe",
        example="aluminium sheet",
    ),
    Quantity("bare_emissivity", ("",), FRACTION, plain="bare emissivity ?pipe", example="0.8"),
    Quantity("wind_speed_m_s", ("m/s", "km/h", "mph"), SPEED, plain="wind speed;wind;air speed"),
    Quantity(
        "relative_humidity_pct",
        ("%", "fraction"),
        Kind("%", 0, 100),
        plain="relative humidity;humidity;RH;UR;air relative humidity",
        example="80",
    ),
    Quantity("length_m", ("m", "ft", "mm"), LENGTH, plain="length;line length;pipe length"),
    Quantity(
        "max_surface_temperature_c",
        _DEGREES,
        TEMPERATURE,
        plain="max surface temperature",
        example="60",
    ),
    Quantity(
        "max_heat_flux_w_m2",
        ("W/m²", "Btu/h.ft2"),
        positive("W/m²"),
        plain="max heat flux;fluxo de calor máximo;fluxo máximo;"
        "max heat flow|loss ();perda máxima ?calor ()",
    ),
    Quantity(
        "max_heat_flow_w_m",
        ("W/m", "Btu/h.ft"),
        positive("W/m"),
        plain="max heat flow;max heat loss;perda máxima ?calor;max heat flux ()",
    ),
    Quantity("dew_point_margin_k", ("K", "°F"), DIFFERENCE, "dew point margin;margem de orvalho"),
    Quantity(
        "vertical_height_m",
        ("m", "ft", "mm"),
        Kind("m", 0, LENGTH.high, LENGTH.advice),
        plain="vertical height",
    ),
    Quantity("insulation_sizes", example="metric", choices=SERIES),
    *(Quantity(name, ("",), COUNT) for name in COUNTS),
    Quantity("steel_supports", example="outdoors", choices=PLACES),
    Quantity(
        "purpose",
        plain="insulation code|purpose|class|function",
        last_resort="purpose",
        example="H",
    ),
    Quantity(
        "pipe_material",
        plain="pipe material ?type;MOC;material construction",
        last_resort="material input",
    ),
    Quantity("insulated", example="N"),
    Quantity(
        "maintain_temperature_c",
        _DEGREES,
        TEMPERATURE,
        plain="temperature maintain|maintenance|maint|manutenção ?tracing;maintain ()",
        example="40",
    ),
    Quantity("second_layer_mm", ("mm", "in", "cm"), Kind("mm", 0, 2000, _MM), "second layer"),
)
QUANTITIES = {quantity.name: quantity for quantity in _ALL}
# These only help to read other columns. They pass through under their own headers.
HELPERS = ("purpose", "pipe_material", "insulated", "maintain_temperature_c", "second_layer_mm")
FITTINGS = (*COUNTS, "steel_supports")
# These are read only under their exact name, or when the user says so. A list's own "Valves" may
# hold tags, and its "Height" an elevation.
ON_REQUEST = ("vertical_height_m", "insulation_sizes", *FITTINGS, "second_layer_mm")
# What can be set for a whole list, beside the quantities.
SETTINGS = {
    "copper_sizes": ("nominal", phrase("outer")),
    "decimal_mark": (phrase("point"), phrase("comma")),
}
SIZE, MATERIAL = ("nps", "outer_diameter_mm"), ("material", "conductivity")
REQUIRED = (SIZE, ("fluid_temperature_c",), ("ambient_temperature_c",), MATERIAL)
LIMITS = {
    "max_surface_temperature_c": "max_surface_temperature",
    "max_heat_flux_w_m2": "max_heat_flux",
    "max_heat_flow_w_m": "max_heat_flow",
    "dew_point_margin_k": "dew_point_margin",
}
WITH_FITTINGS = ("total_with_fittings_low_w", "total_with_fittings_high_w")
TO_BUY = ("size_to_buy", "size_to_buy_mm")
RESULTS = (
    "heat_flow_w_m",
    "surface_temperature_c",
    "heat_flow_total_w",
    *WITH_FITTINGS,
    *TO_BUY,
    "governed_by",
    "notes",
    "error",
)
# Headers are compared as sets of these meanings, so "Temp. máx. sup." is "max surface temperature".
SAME = {
    "air": "ar",
    "ambient": "amb ambiente",
    "class": "classe",
    "code": "cod codigo",
    "conductivity": "condutividade k λ",
    "design": "des dsgn proj projeto",
    "diameter": "dia diam diametro ø φ",
    "emissivity": "emiss emissividade emittance ε",
    "fluid": "fluido medium product produto",
    "humidity": "hum umid umidade",
    "insulation": "ins insul insuln isol isolacao isolamento lagging",
    "insulation material": "isolante",
    "jacket": "cladding jacketing revestimento",
    "length": "comp comprimento extensao",
    "line": "linha",
    "material": "mat matl",
    "max": "limit limite maxima maximo maximum",
    "min": "minima minimo minimum",
    "nominal": "nom",
    "normal": "nor norm",
    "number": "n no nr num numero",
    "operating": "op oper operacao operacional operation opr process processo",
    "outer": "ext external externo outside",
    "paint": "coating painting pintura",
    "pipe": "piping tube tubo tubulacao",
    "pressure": "pres press pressao",
    "purpose": "finalidade",
    "relative": "rel relativa",
    "service": "servico",
    "size": "tamanho",
    "speed": "vel velocidade velocity",
    "surface": "sup superf superficial superficie surf",
    "temperature": "t temp temperatura temperaturas temperatures",
    "test": "hydrotest teste",
    "thickness": "esp espessura thick thk thkns",
    "tracing": "trace tracer traco",
    "type": "tipo",
    "wall": "parede",
    "wind": "vento",
    "working": "trabalho",
}
