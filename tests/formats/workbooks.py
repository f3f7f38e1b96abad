"""Fills in one of our templates as a user would."""

import openpyxl


def flattened(fields, prefix=""):
    """Nested fields as (heading, cell). A list of records is left out, since it has a sheet of its own."""
    for name, value in fields.items():
        if isinstance(value, dict):
            yield from flattened(value, f"{prefix}{name}_")
        elif not isinstance(value, list):
            yield prefix + name, value
        elif not any(isinstance(item, dict) for item in value):
            yield prefix + name, "; ".join(map(str, value))


def fill(path, single_fields, tables):
    """`tables` gives each sheet's rows, which go under its example row. That row is then emptied."""
    book = openpyxl.load_workbook(path)
    values = dict(flattened(single_fields))
    for sheet in book:
        if sheet["A1"].value == "field":
            for name_cell, value_cell, *_ in sheet.iter_rows(min_row=2):
                value_cell.value = values.get(name_cell.value)
        headings = [cell.value for cell in sheet[1]]
        for record in tables.get(sheet.title, []):
            row = dict(flattened(record))
            assert row.keys() <= set(headings)
            sheet.append([row.get(heading) for heading in headings])
        if sheet["A2"].font.italic:
            for cell in sheet[2]:
                cell.value = None
    book.save(path)
    return path
