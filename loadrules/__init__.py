"""PJM's load rules as readable files, exact calculators, and letters that prove themselves.

The public interface is the `loadrules` command and the names in `__all__`. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from loadrules.core.errors import InputError

if TYPE_CHECKING:
    from loadrules.api import Result, run

__all__ = ["InputError", "Result", "__version__", "run"]
__version__ = "0.2.0"


def __getattr__(name: str) -> object:
    """The interface needs pandas, which `loadrules --help` should not wait for."""
    if name in __all__:
        return getattr(import_module("loadrules.api"), name)
    raise AttributeError(f"module 'loadrules' has no attribute {name!r}")
