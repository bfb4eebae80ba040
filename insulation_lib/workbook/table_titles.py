"""Plain titles for the published tables in data/, and for their columns."""

from ..language import phrase, tr

_TABLES = {
    "lng/materials": phrase("Materials"),
    "lng/polyurethane_flux": phrase("Heat flux with polyurethane"),
    "lng/polyurethane_temperature": phrase("Temperatures with polyurethane"),
    "lng/cellular_glass_flux": phrase("Heat flux with cellular glass"),
    "lng/cellular_glass_temperature": phrase("Temperatures with cellular glass"),
    "lng/aerogel_flux": phrase("Heat flux with aerogel"),
    "lng/aerogel_temperature": phrase("Temperatures with aerogel"),
    "plastic/depression": phrase("Dew-point depression"),
    "economic/table_2": phrase("Table 2"),
    "economic/air": phrase("Properties of air"),
    "steam/calcium_silicate_passes": phrase("Passes for calcium silicate"),
    "steam/rock_wool_passes": phrase("Passes for rock wool"),
    "steam/glass_wool_passes": phrase("Passes for glass wool"),
    "steam/calcium_silicate_energy": phrase("Energy with calcium silicate"),
    "steam/rock_wool_energy": phrase("Energy with rock wool"),
    "steam/glass_wool_energy": phrase("Energy with glass wool"),
    "steam/energy_present_value_brl": phrase("Present value of the energy"),
    "steam/insulation_present_value_brl": phrase("Present value of the insulation"),
    "steam/total_brl": phrase("Total cost"),
    "steam/installed_brl": phrase("Installed cost"),
    "steam/outlet_temperature_c": phrase("Outlet temperature"),
    "steam/rock_wool_efficiency": phrase("Efficiency of rock wool"),
    "steam/efficiency_example": phrase("Example of efficiency"),
    "foam/a1_series_parallel": phrase("Table A.1, series and parallel"),
    "foam/a2_hashin_shtrikman": phrase("Table A.2, Hashin–Shtrikman"),
    "foam/a3_miller": phrase("Table A.3, Miller"),
    "foam/a4_geometric_mean": phrase("Table A.4, geometric mean"),
    "foam/a5_hadley": phrase("Table A.5, Hadley"),
    "foam/samples": phrase("Measured samples"),
}
_COLUMNS = {
    "conductivity_w_mk": phrase("conductivity (W/(m·K))"),
    "density_kg_m3": phrase("density (kg/m³)"),
    "depression_k": phrase("depression (K)"),
    "difference": phrase("difference (W/(m·K))"),
    "energy_brl": phrase("cost of energy (R$)"),
    "error_pct": phrase("error (%)"),
    "gas_cost_brl": phrase("cost of gas (R$)"),
    "gas_m3": phrase("gas burnt (m³)"),
    "h_w_m2k": phrase("surface coefficient (W/(m²·K))"),
    "heat_capacity_kj_kgk": phrase("heat capacity (kJ/(kg·K))"),
    "insulation_brl": phrase("cost of insulation (R$)"),
    "k_1_w_mk": phrase("conductivity in the first pass (W/(m·K))"),
    "kinematic_viscosity_1e6_m2_s": phrase("kinematic viscosity (mm²/s)"),
    "loss_w": phrase("heat loss (W)"),
    "loss_w_m": phrase("heat loss (W/m)"),
    "surface_1_c": phrase("surface temperature in the first pass (°C)"),
    "surface_c": phrase("surface temperature (°C)"),
    "total_brl": phrase("total cost (R$)"),
    "viscosity_1e5_pa_s": phrase("viscosity (10⁻⁵ Pa·s)"),
}


def table_title(name: str) -> str:
    return tr(_TABLES.get(name, name))


def column_title(name: str) -> str:
    return tr(_COLUMNS.get(name, name))
