"""Fills in one of our templates as a user would."""

import openpyxl


def flattened(fields, prefix=""):
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from flattened(value, f"{prefix}{name}_")
        elif not isinstance(value, list):
            yield prefix + name, value
        elif not any(isinstance(item, dict) for item in value):
            yield prefix + name, "; ".join(map(str, value))


def fill(path, single_fields, tables):
    """`tables` gives each sheet's rows, which go under its example row."""
    book, values = openpyxl.load_workbook(path), dict(flattened(single_fields))
    for sheet in book:
        for name, value, *_ in sheet.iter_rows(min_row=2) if sheet["A1"].value == "field" else ():
            value.value = values.get(name.value)
        headings = [cell.value for cell in sheet[1]]
        for row in map(dict, map(flattened, tables.get(sheet.title, []))):
            assert row.keys() <= set(headings)
            sheet.append([row.get(heading) for heading in headings])
    book.save(path)
    return path
