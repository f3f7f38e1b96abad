"""PJM's zones, clock and calendar, and the series in which meter and weather data are held."""
