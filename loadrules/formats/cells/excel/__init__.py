"""What makes a workbook's cells look as they do. `cells/workbook.py` puts it together with their values."""
