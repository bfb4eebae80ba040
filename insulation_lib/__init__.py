"""Steady heat flow through insulated pipes, walls and vessels, in SI units with temperatures in °C.

>>> import insulation_lib as ins
>>> bare = ins.solve(ins.Pipe.nominal("4"), [], 180, ins.Air(temperature=25), emissivity=0.8)
>>> round(bare.heat_flow)
959
"""

from .language import set_language, shown
from .physics import foams
from .physics.air import AirProperties, air_properties
from .physics.catalogue import insulations, jacket, jackets, material
from .physics.chances import Chances, chances
from .physics.design import Check, Design, Requirement
from .physics.economics import Costing, Economics, Prices, economic_thickness, life_cycle_cost
from .physics.fittings import Fittings, LineTotal
from .physics.humidity import dew_point, saturation_pressure
from .physics.inputs import InputError
from .physics.lines import Line, along_line, boil_off, time_to_freeze
from .physics.materials import Material
from .physics.money import Tariff, energy_price, payback, present_value
from .physics.pipes import Layer, Pipe
from .physics.result import Result
from .physics.rules import critical_radius, highest_useful_conductivity, insulation_efficiency
from .physics.shapes import Flat, Sphere, Tank
from .physics.sizes import insulation_sizes
from .physics.sizing import Sizing, required_thickness
from .physics.solver import solve
from .physics.steam import SteamLine, steam_line
from .physics.surroundings import Air, Soil, Surface, sky_temperature
from .physics.vapour import Diffusion, vapour_diffusion
from .physics.water import SaturatedSteam, saturated_steam

__version__ = "0.1.0"

__all__ = [
    "Air",
    "AirProperties",
    "Chances",
    "Check",
    "Costing",
    "Design",
    "Diffusion",
    "Economics",
    "Fittings",
    "Flat",
    "InputError",
    "Layer",
    "Line",
    "LineTotal",
    "Material",
    "Pipe",
    "Prices",
    "Requirement",
    "Result",
    "SaturatedSteam",
    "Sizing",
    "Soil",
    "Sphere",
    "SteamLine",
    "Surface",
    "Tank",
    "Tariff",
    "air_properties",
    "along_line",
    "boil_off",
    "chances",
    "critical_radius",
    "dew_point",
    "economic_thickness",
    "energy_price",
    "foams",
    "highest_useful_conductivity",
    "insulation_efficiency",
    "insulation_sizes",
    "insulations",
    "jacket",
    "jackets",
    "life_cycle_cost",
    "material",
    "payback",
    "present_value",
    "required_thickness",
    "saturated_steam",
    "saturation_pressure",
    "set_language",
    "shown",
    "sky_temperature",
    "solve",
    "steam_line",
    "time_to_freeze",
    "vapour_diffusion",
]
