"""Reads the docstrings under a class's fields, which Python does not keep.

pydantic can do this too, but the way in which it looks for a class's source took a quarter of our import time.
"""

import ast
import inspect
import linecache
import re
import sys
from itertools import pairwise

_CLASS = re.compile(r"^class (\w+).*\n(?:(?:[ )].*)?\n)*", re.MULTILINE)
"""A class at the top level of a module: its first line, and all that follow until one starts another statement."""


def field_docstrings(cls: type) -> dict[str, str]:
    """The docstring under each field that a class itself declares. The class must be at its module's top level."""
    path = getattr(sys.modules.get(cls.__module__), "__file__", "")
    module_source = "".join(linecache.getlines(path))
    for match in _CLASS.finditer(module_source):
        if match[1] == cls.__qualname__:
            return _docstrings_in(match[0])
    return {}


def _docstrings_in(class_source: str) -> dict[str, str]:
    [definition] = ast.parse(class_source).body
    assert isinstance(definition, ast.ClassDef)
    docstrings = {}
    for statement, next_statement in pairwise(definition.body):
        match statement, next_statement:
            case ast.AnnAssign(target=ast.Name(field_name)), ast.Expr(ast.Constant(str() as docstring)):
                docstrings[field_name] = inspect.cleandoc(docstring)
    return docstrings
