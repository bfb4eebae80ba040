"""Where the notebooks, data and docs are: inside an installed package, or beside a checkout's."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent
DATA = ROOT / "data"
NOTEBOOKS = ROOT / "notebooks"
PORTUGUESE_NOTEBOOKS = NOTEBOOKS / "pt-BR"
# Each notebook's path in the Portuguese edition, without the ending.
PORTUGUESE_NAMES = {
    "00_start_here": "00_comece_aqui",
    "01_lng_cold_insulation": "01_isolamento_de_linha_de_gnl",
    "02_plastic_pipe_condensation": "02_condensacao_em_tubos_plasticos",
    "03_economic_thickness": "03_espessura_economica",
    "04_steam_line": "04_linha_de_vapor",
    "05_glass_foam": "05_espuma_vitrea",
    "06_design_your_pipe": "06_projete_sua_tubulacao",
    "07_validation": "07_validacao",
    "08_worksheet": "08_folha_de_trabalho",
    "09_for_instructors": "09_para_professores",
    "10_walls_and_tanks": "10_paredes_e_tanques",
    "11_a_cold_line_through_a_year": "11_uma_linha_fria_ao_longo_do_ano",
    "assignments/condensation": "trabalhos/condensacao",
    "assignments/economic": "trabalhos/espessura_economica",
    "assignments/foam": "trabalhos/espuma",
    "assignments/lng": "trabalhos/gnl",
    "assignments/steam": "trabalhos/vapor",
}
