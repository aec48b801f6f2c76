"""A gauge's series in any table: its times, unit, datum, outliers and yearly maxima."""
