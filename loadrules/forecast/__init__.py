"""The load forecast: weather, models, the weather rotation and its layers. Fits and simulations are in floats."""
