"""Files for other programs: the workbook, text tables and map layers."""
