"""Joist hanger ETAs as one checked DuckDB warehouse, and the capacities that follow from it."""

from importlib import import_module
from typing import Any


def __getattr__(name: str) -> Any:
    try:
        return getattr(import_module(f"hangerdb.api.{name}"), name)
    except ModuleNotFoundError as error:
        raise AttributeError(name) from error
