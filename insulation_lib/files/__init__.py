"""Reading and writing tables: the packaged data, and users' own files."""

from .line_list import solve_lines
from .packaged import data_path, load_outside_cases, load_table
from .weather import read_weather

__all__ = ["data_path", "load_outside_cases", "load_table", "read_weather", "solve_lines"]
