"""The packaged tables that the calculations need, read without pandas."""

import csv
from functools import cache

from .._paths import DATA


@cache
def rows_in(table: str) -> list[dict[str, str]]:
    """The rows of a table in data/, by its path without ".csv"."""
    with (DATA / f"{table}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
