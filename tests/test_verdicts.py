"""Every sentence of a verdict or a report is read back, and held against `solve` alone."""

import html
import re
import sys
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import insulation_lib as ins
from insulation_lib import workbook as wb
from insulation_lib.workbook.outputs import Table
from insulation_lib.workbook.report import render_report
from insulation_lib.workbook.verdicts import verdict_of

NAMES = {
    "touch": "max_surface_temperature",
    "heat flux": "max_heat_flux",
    "heat flow": "max_heat_flow",
    "condensation": "dew_point_margin",
}
N = r"(-?[\d\u202f.]+)"
MONEY = {
    "prices": ins.Prices(per_volume=3000, per_area=150),
    "economics": ins.Economics(energy_price=0.3, hours=6000, years=5, interest=0.12),
}
STEAM = ins.Design(
    ins.Pipe.nominal(4), [ins.Layer(0.05, "rock wool")], 180, ins.Air(25), emissivity=0.1
)


@pytest.fixture
def no_pictures(monkeypatch):
    """Drawing is nearly all of a report's time, and test_design.py covers it."""
    monkeypatch.setattr(sys.modules[render_report.__module__], "picture_of", lambda *_: b"")


def random_design(seed, shapes=False):
    rng = np.random.default_rng(seed)

    def one_of(*options):
        return options[rng.integers(len(options))]

    materials = [*ins.insulations(), 0.04, 0.12, ins.Material("mine", [0, 200], [0.03, 0.06])]
    layers = [
        ins.Layer(
            one_of(0, 0.002, 0.025, 0.05, rng.uniform(0, 0.1)),
            one_of(*materials),
            conductivity_factor=one_of(1, 1, 1, 1.2),
        )
        for _ in range(one_of(1, 1, 2, 3))
    ]
    ambient, place = one_of(-25, 10, 25, 40), one_of("air", "air", "air", "sun", "soil")
    options = {"emissivity": one_of(0, 0.1, 0.1, 0.9), "bare_emissivity": one_of(0.8, 0.8, 0.3)}
    if place == "soil" and not shapes:
        around = ins.Soil(ambient, 1.2, 0.8)
    else:
        wind, humidity = one_of(0, 3), one_of(0, 0.5, 0.85, 1)
        around = ins.Air(ambient, wind, humidity, solar_irradiance=900 * (place == "sun"))
        options |= one_of({}, {}, {"outer_coefficient": 8}, {"correlation": "churchill-chu"})
        options["solar_absorptance"] = 0.6
    pipe = one_of(ins.Pipe(0.006), ins.Pipe.nominal(2), ins.Pipe(0.25, 0.2, "PP"))
    if shapes:
        flats = [ins.Flat(facing, 2, 3) for facing in ("side", "up", "down")]
        grounded = ins.Tank(12, 9, ground_conductivity=1.5, ground_temperature=15)
        walled = ins.Tank(1, 2, wall="PP", wall_thickness=0.01)
        pipe = one_of(
            *flats, ins.Sphere(0.01), ins.Sphere(12), ins.Tank(3, 6), walled, grounded, pipe
        )
        options.pop("correlation", None)
        if "outer_coefficient" not in options:
            around = replace(around, sky_temperature=one_of(None, ambient - 18))
    design = ins.Design(pipe, layers, one_of(-160, 5, 35, 60, 180, 500), around, **options)
    # Limits fall near the design's own figures, or the bare pipe's, where rounding could mislead.
    near = one_of(design.result, design.result, design.bare)
    off = {name: one_of(-0.6, -0.1, -1e-4, 1e-4, 0.1, 2) for name in NAMES}
    limits = {
        "max_surface_temperature": one_of(60, near.surface_temperature + 20 * off["touch"]),
        "max_heat_flux": abs(near.heat_flux) * (1 + off["heat flux"]),
        "max_heat_flow": abs(getattr(near, "heat_flow", 0)) * (1 + off["heat flow"]),
        "dew_point_margin": 0.4,
    }
    limits = {name: round(x, 2) or 0.01 for name, x in limits.items() if rng.random() < 0.4}
    if not isinstance(pipe, ins.Pipe):
        limits.pop("max_heat_flow", None)
    listed = {"prices": ins.Prices(listed={0.025: 20, 0.05: 45, 0.075: 90})}
    cheap_heat = {"economics": replace(MONEY["economics"], energy_price=0.002)}
    return replace(design, **limits, **one_of({}, MONEY, MONEY | listed, MONEY | cheap_heat))


class Truth:
    """A design's facts with `mm` of its outermost layer, from `solve` and nothing else."""

    def __init__(self, design, mm=None):
        *under, outer = design.layers
        outer = outer if mm is None else replace(outer, thickness=np.asarray(mm) / 1000)
        self.layers, self.design = [*under, outer], design
        bare = (sum(x.thickness for x in self.layers) == 0) & (design.emissivity > 0)
        options = design.options | {
            "emissivity": np.where(bare, design.bare_emissivity, design.emissivity)
        }
        case = (design.fluid_temperature, design.surroundings)
        self.result = r = ins.solve(design.pipe, self.layers, *case, **options)
        self.piped = isinstance(design.pipe, ins.Pipe)
        self.heat = r.heat_flow if self.piped else sum(f.heat_rate for f in r.faces.values())
        self.grounded = getattr(design.pipe, "ground_conductivity", None) is not None
        self.surfaces = {
            name: face.surface_temperature
            for name, face in r.faces.items()
            if not (self.grounded and name == "bottom")
        }
        flux = np.max([abs(face.heat_flux) for face in r.faces.values()], axis=0)
        self.values = {"heat flux": flux, "heat flow": abs(self.heat)}
        if isinstance(design.surroundings, ins.Air):
            surfaces = list(self.surfaces.values())
            self.values |= {"touch": np.max(surfaces, 0), "condensation": np.min(surfaces, 0)}
        self.met = {
            name: value >= r.dew_point + limit if name == "condensation" else value <= limit
            for name, value in self.values.items()
            if (limit := getattr(design, NAMES[name])) is not None
        }
        self.meets = np.all(list(self.met.values()), axis=0)

    def _fitted(self):
        faces = np.array([face.interface_temperatures for face in self.result.faces.values()])
        faces = faces[:, -len(self.layers) - 1 :]
        for i, layer in enumerate(self.layers):
            ends = (
                getattr(layer.material, f"{x}_service_temperature", None) for x in ("min", "max")
            )
            if layer.thickness:
                yield f"layer {i + 1}", faces[:, i : i + 2].min(), faces[:, i : i + 2].max(), *ends

    @property
    def spoilt(self):
        return [
            name
            for name, cold, hot, low, high in self._fitted()
            if cold < (low or -300) or hot > (high or 2000)
        ]

    @property
    def unknown(self):
        return [n for n, cold, _, low, high in self._fitted() if not high or (cold < 0 and not low)]

    @property
    def cost(self):
        prices, terms, outer = self.design.prices, self.design.economics, self.layers[-1].thickness
        volume, area = self._layer_measures(outer)
        price = prices.per_volume * volume + prices.per_area * area * (outer > 0)
        listed = sum(p * np.isclose(outer, t) for t, p in (prices.listed or {}).items())
        price += listed * (1 if self.piped else area)
        bill = abs(self.heat) * terms.hours / 1000 * terms.energy_price
        return price + bill * sum(1.12**-year for year in range(1, 6))

    def _layer_measures(self, outer):
        body = self.design.pipe
        if isinstance(body, ins.Flat):
            return body.length * body.width * outer, body.length * body.width
        diameter = self.result.outer_diameter
        if isinstance(body, ins.Sphere):
            return np.pi / 6 * (diameter**3 - (diameter - 2 * outer) ** 3), np.pi * diameter**2
        height, ends = (1, 0) if self.piped else (body.height, np.pi * body.outer_diameter**2 / 2)
        ring = np.pi * outer * (diameter - outer)
        return ring * height + ends * outer, np.pi * diameter * height + ends


def read(text):
    return float(text.replace("\u202f", ""))


def is_rounded(text, value):
    return abs(read(text) - value) <= 0.5001 * 10 ** -len(text.partition(".")[2])


def layers_in(text):
    return re.findall(r"layer \d(?=[^.;]* outside)", text)


def every_thickness(design):
    *under, _ = design.layers
    top = 2000
    if isinstance(design.surroundings, ins.Soil):
        top = 790 - 500 * design.pipe.outer_diameter - 1000 * sum(x.thickness for x in under)
    return np.append(0, np.geomspace(0.1, top, 300))


def check_least(design, text, met):
    """`text` mm is enough for `met`, and nothing a rounding step thinner is."""
    mm, fitted, trials = read(text), 1000 * design.layers[-1].thickness, every_thickness(design)
    is_fitted = mm == approx(fitted, rel=1e-4)  # which is printed to five digits
    assert mm > 0 and (met(Truth(design, mm)) or (is_fitted and met(Truth(design))))
    assert not met(Truth(design, trials))[trials < mm - 0.1].any()
    if met(Truth(design)):
        assert mm <= fitted * (1 + 1e-4)


def check_verdict(design, text, ok):
    """Return the kinds of sentence met. One that is not known here fails the test."""
    now, trials, kinds, advised = Truth(design), every_thickness(design), set(), None
    fitted, layer = 1000 * design.layers[-1].thickness, f"layer {len(design.layers)}"
    unit = "W/m" if now.piped else "W"
    assert ok is (False if now.spoilt else bool(now.meets) if now.met else None)
    for sentence in re.split(r"(?<=\.) (?=[A-Z])", text):
        if m := re.fullmatch(
            rf"The heat (loss|gain) is {N} {unit} and the surface is at (.*?)(?:: (.*))?\.",
            sentence,
        ):
            assert (m[1] == "loss") == (now.heat >= 0)
            assert is_rounded(m[2], abs(now.heat))
            surfaces = re.findall(rf"{N} °C(?: \((\w+)\))?", m[3])
            assert is_rounded(surfaces[0][0], min(now.surfaces.values()))
            assert is_rounded(surfaces[-1][0], max(now.surfaces.values()))
            assert all(is_rounded(shown, now.surfaces[face]) for shown, face in surfaces if face)
            words = m[4] or ""
            assert {x for x in NAMES if x in words} == {x for x in now.met if not now.met[x]}
            assert layers_in(words) == now.spoilt
            assert (words == "the design passes") == (ok is True and not now.unknown)
            assert (words == "the design meets the limits") == (ok is True and bool(now.unknown))
            for name, shown in (("heat flow", m[2]), ("touch", surfaces[-1][0])):
                if name in now.met:
                    assert (read(shown) <= getattr(design, NAMES[name])) == now.met[name]
        elif sentence == "No limit is checked.":
            assert not now.met
        elif sentence == f"No thickness of {layer} meets the limits.":
            assert not now.meets and not Truth(design, trials).meets.any()
        elif sentence == f"The limits are met without {layer}.":
            assert now.met and Truth(design, 0).meets
            advised = least = 0
        elif m := re.fullmatch(rf"The limits need {N} mm of {layer}, (.*) \((.*)\)\.", sentence):
            check_least(design, m[1], lambda truth: truth.meets)
            advised = least = read(m[1])
            if m[2] != "taken together":
                check_least(design, m[1], lambda truth, name=m[2][4:]: truth.met[name])
            listed = design.prices and design.prices.listed
            sizes = 1000 * np.array(list(listed or design.sizes))
            sizes = sizes[sizes <= trials[-1]]
            sizes = sizes[Truth(design, sizes).meets]
            assert m[3] == (
                f"the next size is {sizes[0]:.1f} mm"
                if sizes.size
                else "no available size meets them"
            )
            advised = sizes[0] if sizes.size else advised
        elif sentence.startswith("But then"):
            assert layers_in(sentence) == Truth(design, advised).spoilt
            assert ("still" in sentence) == (layers_in(sentence) == now.spoilt)
        elif (
            sentence == "Here a thicker layer is not always better: the fitted one misses a limit."
        ):
            assert fitted > least and not now.meets
        else:
            m = re.fullmatch(
                rf"The life-cycle cost is least (?:at {N} mm|without {layer})(.*)", sentence
            )
            assert m, sentence
            there, listed = Truth(design, read(m[1] or "0")), design.prices.listed
            rivals = [0, *(1000 * t for t in listed)] if listed else trials
            assert there.cost <= 1.001 * Truth(design, rivals).cost.min()
            assert ("listed" in m[2]) == bool(listed and m[1])
            assert ("a limit would be missed" in m[2]) == (not there.meets)
            assert layers_in(m[2]) == (there.spoilt if there.spoilt != now.spoilt else [])
        kinds.add(" ".join(sentence.split()[:3] if sentence[0] in "NT" else sentence.split()[:1]))
    # Nothing that matters may be left unsaid.
    if advised is not None:
        assert ("But then" in text) == bool(Truth(design, advised).spoilt)
        assert ("not always better" in text) == (fitted > least and not now.meets)
    assert ("life-cycle" in text) == bool(design.prices)
    return kinds


def rows_of(page, kind):
    table = re.search(rf'<table class="{kind}">(.*?)</table>', page, re.S)
    rows = table[1].split("<tr>")[2:] if table else []
    return {cells[0]: cells[1:] for cells in (re.findall("<td.*?>(.*?)</td>", r) for r in rows)}


def check_tables(design, page):
    now, limits = Truth(design), rows_of(page, "limits")
    assert set(limits) - {"all limits together"} == set(now.met)
    for name, (value, limit, verdict, needs) in limits.items():

        def met(truth, name=name):
            return truth.met.get(name, truth.meets)

        if name in now.met:
            assert is_rounded(value.split(" ")[0], now.values[name])
            assert (verdict == "✓ met") == now.met[name]
        if m := re.match(rf"at (most|least) {N}", limit):
            beyond = (read(value.split(" ")[0]) - read(m[2])) * (1 if m[1] == "most" else -1)
            assert (beyond <= 0) == now.met[name]
        needs, _, explained = needs.partition(". ")
        least = 0 if needs == "none" else read(needs[:-3]) if needs.endswith(" mm") else np.inf
        assert bool(explained) == (not met(now) and least < 1000 * design.layers[-1].thickness)
        if needs == "none":
            assert met(Truth(design, 0))
        elif needs == "no thickness is enough":
            assert not met(Truth(design, every_thickness(design))).any()
        else:
            check_least(design, needs.removesuffix(" mm"), met)
    faces = rows_of(page, "faces")
    bottom = "bottom, on the ground" if now.grounded else "bottom"
    assert list(faces) == ["side", "top", bottom] * isinstance(design.pipe, ins.Tank)
    for name, cells in faces.items():
        face = now.result.faces[name.partition(",")[0]]
        truths = (face.area, face.surface_temperature, face.heat_flux, face.heat_rate)
        assert all(map(is_rounded, cells, truths))
    costs = rows_of(page, "costs")
    assert bool(costs) == bool(design.prices)
    if costs and costs["This design"][1] != "not on the price list":
        assert is_rounded(costs["This design"][1], now.cost)
        assert read(costs["The cheapest"][1]) <= read(costs["This design"][1])


def check_statements(design, page):
    now, around = Truth(design), design.surroundings
    buried = isinstance(around, ins.Soil)
    modelled = not buried and design.outer_coefficient is None
    windy = modelled and around.wind_speed > 0 and design.correlation is None
    fitted = [layer for layer in design.layers if layer.thickness]
    flat, sphere, tank = (isinstance(design.pipe, x) for x in (ins.Flat, ins.Sphere, ins.Tank))
    sun, upward = not buried and around.solar_irradiance, not flat or design.pipe.facing != "down"
    radiates = modelled and design.emissivity > 0
    sky = radiates and upward and around.sky_temperature is not None
    holds = {
        "radiates to the sky": sky,
        "The sunlight is perpendicular": sun and flat and upward,
        "The top is in full sun": sun and tank,
        "The bottom is in the air": tank and not now.grounded,
        "The bottom stands on": now.grounded,
        "Whitaker's": windy and sphere,
        "Convection on flat surfaces": modelled and (flat or tank),
        "because the pipe is buried": buried
        and (design.max_surface_temperature, design.dew_point_margin) != (None, None),
        "No service limit is known": now.unknown,
        "The wind crosses it": windy,
        "The air is taken as still": modelled and not windy,
        "Radiation is left out": modelled and design.emissivity == 0,
        "radiates to surroundings": radiates and not sky,
        "The outer coefficient is given": design.outer_coefficient,
        "The sunlight is spread": sun and not flat,
        "dry, new and continuous": fitted and all(x.conductivity_factor == 1 for x in fitted),
        "Emissivity of the bare": modelled and not fitted,
        "Bare (emissivity": modelled and design.economics,
        "what each limit needs (bars)": now.met,
        "What a limit needs is": now.met,
        "(diamond)": design.prices,
        "ASTM C680 method": modelled and design.correlation is None and not sphere,
        "Churchill and Bernstein": (windy and now.piped) or (modelled and tank),
        "Lemmon": modelled,
        "✓": any(now.met.values()),
    }
    assert {words: words in page for words in holds} == {w: bool(x) for w, x in holds.items()}
    assert not re.search(r"[a-z]_[a-z]", page.partition("<h3>Notes")[2].partition("</ul>")[0])
    if not now.piped:
        assert not re.search(r"\bpipe\b(?! size)|W/m(?![²·])", page.partition("<body>")[2])
    assert not re.search(r"\b(nan|inf|None\b(?!\.))\b|\d,\d{3}\b", page.partition("<body>")[2])


# Seed 556 is cheapest at the thinnest layer, and 1252 meets its limits in a narrow window.
@pytest.mark.parametrize(
    ("shapes", "seeds"),
    [(False, (*range(300), 556, 1252)), (True, range(150))],
    ids=["pipes", "all"],
)
def test_every_sentence_about_a_random_design_is_true(no_pictures, shapes, seeds):
    kinds = set()
    for seed in seeds:
        design = random_design(seed, shapes)
        page = html.unescape(wb.report(design))
        mark, text = re.search(r'<p class="verdict \w+">([✓✗]?) ?(.*?)</p>', page).groups()
        try:
            kinds |= check_verdict(design, text, {"✓": True, "✗": False, "": None}[mark])
            check_tables(design, page)
            check_statements(design, page)
        except AssertionError as error:
            error.add_note(f"Seed {seed}: {text}")
            raise
    assert len(kinds) == 9  # every kind of sentence came up


def test_with_no_criterion_there_is_no_pass_and_no_advice():
    hot = replace(STEAM, layers=[ins.Layer(0.02, 0.07)], fluid_temperature=650)
    verdict, page = wb.draw_design(Figure().subplots(1, 3), hot), wb.report(hot)
    assert verdict.ok is None and verdict.text.endswith(" °C. No limit is checked.")
    assert not re.search("✓|✗|passes|need|buy", re.sub('src=".*?"', "", page))
    assert hot.passes is True
    assert wb.rank_materials(hot)[["Needs (mm)", "Buy (mm)"]].isna().all(axis=None)


def test_what_is_required_stays_apart_from_what_is_cheapest():
    limited = replace(STEAM, max_heat_flux=150)
    design, axes = replace(limited, **MONEY), Figure().subplots(1, 3)
    assert wb.draw_design(axes, design).text == (
        "The heat loss is 59.2 W/m and the surface is at 43.8 °C: the design passes. "
        "The limits need 30.4 mm of layer 1, for heat flux (the next size is 38.1 mm). "
        "The life-cycle cost is least at 64.0 mm."
    )
    need, alone = design.requirement, limited.requirement
    assert (need.governed_by, need.commercial) == ("economics", 0.0762)
    assert (need.for_limits, need.limited_by) == (alone.thickness, "max_heat_flux")
    (bar,) = axes[2].collections[0].get_segments()
    assert bar[1, 0] == approx(1000 * alone.thickness)
    assert wb.rank_materials(design).loc["rock wool", "Needs (mm)"] == approx(bar[1, 0])


def test_a_layer_that_the_limits_do_not_need_may_protect_the_one_under_it():
    layers = [ins.Layer(0.05, "calcium silicate"), ins.Layer(0.02, "glass wool")]
    arctic = ins.Air(-28, 8)
    design = replace(STEAM, layers=layers, surroundings=arctic, max_surface_temperature=60)
    assert verdict_of(design).text.endswith(
        "passes. The limits are met without layer 2. "
        "But then layer 1 would be outside its service range."
    )
    assert design.requirement.out_of_service == ("layer 1",)
    assert set(wb.rank_materials(design).Remark) == {
        "leaves another material outside its service range"
    }


def test_a_bare_pipe_that_will_do_comes_with_the_assumption():
    design = replace(STEAM, fluid_temperature=40, max_heat_flow=100)
    assert verdict_of(design).notes == (
        "This design was also compared with a bare pipe. With no insulation there is no jacket, "
        "so the bare pipe has an emissivity of 0.8 and not 0.1.",
    )
    assert design.requirement.notes[0].endswith("give bare_emissivity=0.1.")
    (note,) = verdict_of(design.with_outer(0)).notes
    assert note.startswith("With no insulation")


def test_a_limit_that_only_the_bare_body_meets_is_explained(no_pictures):
    foam, night = [ins.Layer(0.1, "polyurethane")], ins.Air(20, 0, 0.9, sky_temperature=0)
    limits = {"dew_point_margin": 0, "max_heat_flux": 20}
    page = wb.report(ins.Design(ins.Flat("up", 3, 4), foam, 40, night, emissivity=0.9, **limits))
    assert rows_of(page, "limits")["condensation"][2:] == [
        "✗ not met",
        "none. The limit is met without this layer, and missed with it.",
    ]
    assert "The condensation limit cannot be met with the other limits" in page
    assert "A lower margin would mean that you accept condensation." in page


@pytest.mark.parametrize(("fluid", "warned"), [(-160, True), (5, False), (50, False)])
def test_a_surface_too_cold_to_touch_gets_a_note(fluid, warned):
    case, given = (fluid, ins.Air(25)), {"emissivity": 0.8, "max_surface_temperature": 60}
    design = ins.Design(ins.Pipe(0.1), [ins.Layer(0, 0.04)], *case, **given)
    sizing = ins.required_thickness(ins.Pipe(0.1), 0.04, *case, **given)
    for notes in (verdict_of(design).notes, sizing.notes):
        assert any(f"at {fluid} °C, and may freeze the skin" in note for note in notes) == warned
    assert set(sizing.result.notes) <= set(sizing.notes)


def test_a_near_miss_shows_in_the_notes_too():
    design = replace(STEAM, fluid_temperature=650.04)
    assert "reaches 650.04 °C, above its service limit of 650" in " ".join(
        replace(design, pipe=ins.Pipe(0.1)).result.notes
    )


@pytest.mark.parametrize(
    ("misses", "words", "ok"),
    [
        (0, "none", True),
        (3, "0.03 %", True),
        (496, "4.96 %", True),
        (500, "5 %", False),
        (9998, "99.98 %", False),
    ],
)
def test_a_share_of_trials_is_not_rounded_into_another_claim(misses, words, ok):
    design = replace(STEAM, max_heat_flow=60)
    odds = replace(ins.chances(design), failure={"max_heat_flow": misses / 10_000})
    verdict = wb.draw_chances(Figure().subplots(1, 2), design, odds)
    assert f"Of 10\u202f000 trials, these shares miss a limit: heat flow {words}." in verdict.text
    assert verdict.ok is ok


def test_with_no_spread_nothing_matters_most():
    design = replace(STEAM, max_heat_flow=60)
    spreads = dict.fromkeys(["conductivity", "emissivity", "temperature", "wind_speed"], 0)
    verdict = wb.draw_chances(Figure().subplots(1, 2), design, ins.chances(design, **spreads))
    assert "matters" not in verdict.text


def test_a_callers_table_goes_into_its_own_section_as_text(no_pictures):
    odd = "<b>{{ 7*7 }}</b>"
    tables = {odd: Table([odd], [[odd]], [odd])}
    _, first, second = render_report([(STEAM, {}), (STEAM, tables)]).split("<section>")
    assert (first.count(html.escape(odd)), second.count(html.escape(odd))) == (0, 4)
