"""`loadrules compare`: what differs between two results of one job, called A and B. Nothing is recomputed.

| Module | Its job |
|---|---|
| `written_result`, `opening` | One side, from its files' bytes; and those bytes, from a folder or a letter on disk |
| `comparison` | `compare_results`, which calls the modules of the next four rows |
| `going_in`, `fields`, `findings` | The inputs, options and rules; the fields of result.json; the findings |
| `tables`, with `row_keys` and `cells` | Rows added and dropped, and cells changed |
| `large_load`, with `schedules`, `timing`, `waterfall` and `projects` | The projects that changed, and the waterfall |
| `submitters` | Which names are one submitter, and whether the comparison is for staff only |
| `caveats` | Whatever could not be compared |
| `excerpts` | The first rows of each table in words, for the terminal and the report |
| `files` | result.json, the CSV tables, the workbook and the report |

Only `opening` touches the disk.
"""
