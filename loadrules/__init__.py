"""PJM's load rules as readable files, exact calculators, and letters that prove themselves.

The public interface is the `loadrules` command and the names in `__all__`. Every submodule is internal.
"""

from loadrules.core.errors import InputError

__all__ = ["InputError", "__version__"]
__version__ = "0.1.0"
