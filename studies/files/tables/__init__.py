"""Tables in CSV files and workbooks: their cells, headers, notes and units."""
