"""From bytes to cells: CSV, workbooks and Parquet all become a grid of text, numbered as the user sees it."""
